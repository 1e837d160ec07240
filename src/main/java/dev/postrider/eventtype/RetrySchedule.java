package dev.postrider.eventtype;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.postrider.base.error.ApiException;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EventTypeRetrySchedule", description = "When failed deliveries of one event type are tried again.")
public record RetrySchedule(
        @Schema(
                description =
                        "The gap after each failure: at most 30, each of at most 7 days. Empty means no retries; absent, the server's schedule.",
                examples = "[{\"secs\": 5, \"nanos\": 0}, {\"secs\": 300, \"nanos\": 0}]")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Size(max = 30)
        @Nullable
        List<@NotNull @Valid Gap> retrySchedule) {

    private static final int LONGEST_SECONDS = 604_800;

    @Schema(name = "RetryGap", description = "A length of time, kept to the millisecond.")
    public record Gap(
            @Schema(description = "Whole seconds.", examples = "300") @NotNull @Min(0) @Max(LONGEST_SECONDS)
            Integer secs,

            @Schema(description = "Nanoseconds on top.", examples = "0") @Min(0) @Max(999_999_999) @Nullable
            Integer nanos) {}

    public static RetrySchedule of(EventType type) {
        return ofMillis(type.retryScheduleMillis);
    }

    public static RetrySchedule ofMillis(@Nullable List<Long> gaps) {
        return new RetrySchedule(
                gaps == null
                        ? null
                        : gaps.stream()
                                .map(Duration::ofMillis)
                                .map(gap -> new Gap((int) gap.toSeconds(), gap.toNanosPart()))
                                .toList());
    }

    @Nullable
    List<Long> millis() {
        if (retrySchedule == null) {
            return null;
        }
        List<Long> millis = new ArrayList<>();
        for (Gap gap : retrySchedule) {
            int nanos = requireNonNullElse(gap.nanos(), 0);
            if (gap.secs() == LONGEST_SECONDS && nanos > 0) {
                throw ApiException.invalidField("retrySchedule." + millis.size(), "must be at most 7 days");
            }
            millis.add(Duration.ofSeconds(gap.secs(), nanos).toMillis());
        }
        return millis;
    }
}

package dev.postrider.message.polling;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.Rules;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointIn;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "An endpoint whose receiver fetches its messages.")
public record DestinationIn(
        @Schema(description = "Only `pollingEndpoint` is supported.", examples = DestinationIn.POLLING) @NotNull
        String type,

        @Schema(description = "Your own id for it, usable in paths in place of ours.", examples = "warehouse")
        @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE)
        @Nullable
        String uid,

        @Schema(description = "A disabled endpoint gets no messages.") @Nullable
        Switch status,

        @Schema(description = "The event types that it wants, or prefixes such as `order.*`. Null or empty is all.")
        @Size(max = 1000)
        @Nullable
        List<@NotNull @Pattern(regexp = Rules.EVENT_TYPE_FILTER, message = Rules.EVENT_TYPE_FILTER_MESSAGE) String>
                eventTypes,

        @Schema(description = "It wants only messages on one of these channels. Null or empty is all messages.")
        @Size(max = 10)
        @Nullable
        List<@NotNull @Pattern(regexp = Rules.CHANNEL, message = Rules.CHANNEL_MESSAGE) String> channels,

        @Schema(description = "Your own notes: at most 4096 bytes as JSON.") @Nullable
        Map<String, @NotNull String> metadata) {

    static final String POLLING = "pollingEndpoint";

    @Schema(name = "DestinationStatusIn")
    public enum Switch {
        ENABLED,
        DISABLED;

        @JsonValue
        public String wireName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static DestinationIn of(Endpoint endpoint) {
        return new DestinationIn(
                POLLING,
                endpoint.uid,
                endpoint.disabledAt == null ? Switch.ENABLED : Switch.DISABLED,
                endpoint.eventTypes,
                endpoint.channels,
                endpoint.metadata);
    }

    EndpointIn toEndpoint(String url, @Nullable String description) {
        if (!type.equals(POLLING)) {
            throw ApiException.badRequest(
                    "not_supported",
                    "The only type of destination is pollingEndpoint. For delivery over HTTP create an endpoint, which can be made ordered.");
        }
        return new EndpointIn(
                url,
                description,
                uid,
                status == Switch.DISABLED,
                nullIfEmpty(eventTypes),
                null,
                nullIfEmpty(channels),
                null,
                null,
                null,
                metadata,
                null,
                null);
    }

    private static @Nullable List<String> nullIfEmpty(@Nullable List<String> names) {
        return names == null || names.isEmpty() ? null : names;
    }
}

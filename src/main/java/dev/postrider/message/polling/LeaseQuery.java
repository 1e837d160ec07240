package dev.postrider.message.polling;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.postrider.base.error.ApiException;
import java.time.Duration;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class LeaseQuery extends ReadQuery {
    private static final int DEFAULT_LEASE_MILLIS = 60_000;
    private static final int LONGEST_LEASE_MILLIS = 86_400_000;

    public enum StartingPosition {
        EARLIEST,
        LATEST;

        @JsonValue
        public String wireName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @RestQuery("lease_duration_ms")
    @Parameter(description = "How long the consumer has to commit the page: 1 ms to a day, by default a minute.")
    public @Nullable Integer leaseMillis;

    @RestQuery("starting_position")
    @Parameter(description = "Where a new consumer begins; by default `earliest`.")
    public @Nullable StartingPosition startingPosition;

    Duration lease() {
        int millis = requireNonNullElse(leaseMillis, DEFAULT_LEASE_MILLIS);
        if (millis < 1 || millis > LONGEST_LEASE_MILLIS) {
            throw ApiException.invalidQuery("lease_duration_ms", "must be between 1 and " + LONGEST_LEASE_MILLIS);
        }
        return Duration.ofMillis(millis);
    }
}

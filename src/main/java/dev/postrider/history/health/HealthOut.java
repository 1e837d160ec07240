package dev.postrider.history.health;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(
        name = "EndpointHealthOut",
        description = "How an endpoint is doing. It follows attempts within a second or two.")
public record HealthOut(
        @Schema(required = true, description = "The first of disabled, paused, failing and healthy that applies.")
        State state,

        @Schema(description = "Since when all its attempts have failed. Null if the last one succeeded.") @Nullable
        Instant failingSince,

        @Schema(description = "From when a failure disables it. Null unless it is failing.") @Nullable
        Instant disablesAt,

        @Schema(description = "Its latest failed attempt, also if others have succeeded since.") @Nullable
        LastFailure lastFailure,

        @Schema(
                required = true,
                description = "Messages that wait for an attempt or are in one, resends too. Counted up to 10,000.",
                examples = "10")
        int waiting,

        @Schema(required = true, description = "Deliveries that have failed, counted up to 10,000.", examples = "2")
        int failed) {

    @Schema(
            name = "EndpointState",
            description = "An endpoint is failing from a failed attempt until the next success.")
    public enum State {
        HEALTHY,
        FAILING,
        PAUSED,
        DISABLED;

        @JsonValue
        public String wireName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Schema(description = "A failed attempt.")
    public record LastFailure(
            @Schema(required = true, description = "When it began.")
            Instant timestamp,

            @Schema(required = true, description = "The answer's status, or 0 if there was none.", examples = "503")
            int statusCode,

            @Schema(description = "Why there was no answer.", examples = "timeout") @Nullable
            String failure,

            @Schema(
                    required = true,
                    description = "What that usually means, for people to read.",
                    examples = "The server is down, restarting or overloaded.")
            String explanation) {}
}

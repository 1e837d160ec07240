package dev.postrider.message.polling;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.postrider.endpoint.EndpointSummary;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "An endpoint whose receiver fetches its messages.")
public record DestinationOut(
        @Schema(
                required = true,
                description = "Its id, which the endpoint routes also take.",
                examples = "ep_2bVxQ0mJ8cT5nYh3LrW7sKd1EfA")
        String id,

        @Schema(description = "Your own id for it.", examples = "warehouse") @Nullable
        String uid,

        @Schema(required = true, description = "Always `pollingEndpoint`.", examples = DestinationIn.POLLING)
        String type,

        @Schema(required = true, description = "Always empty.")
        Map<String, String> config,

        @Schema(required = true, description = "A paused one holds its messages back from readers.")
        State status,

        @Schema(
                required = true,
                description = "The iterator after the last message that any reader has fetched.",
                examples = "42")
        String currentIterator,

        @Schema(description = "The event types that it wants. Absent is all.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        List<String> eventTypes,

        @Schema(description = "The channels that it wants. Absent is all messages.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        List<String> channels,

        @Schema(required = true, description = "Always 0: a reader chooses its own limit.")
        int batchSize,

        @Schema(required = true, description = "Always 0: a poll does not wait.")
        int maxWaitSecs,

        @Schema(required = true, description = "Your own notes.")
        Map<String, String> metadata,

        @Schema(required = true, description = "When it was created.")
        Instant createdAt,

        @Schema(required = true, description = "When it last changed.")
        Instant updatedAt) {

    @Schema(name = "DestinationStatus")
    public enum State {
        ENABLED,
        PAUSED,
        DISABLED;

        @JsonValue
        public String wireName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static DestinationOut of(EndpointSummary endpoint, Position end) {
        return new DestinationOut(
                endpoint.id,
                endpoint.uid,
                DestinationIn.POLLING,
                Map.of(),
                endpoint.disabledAt != null ? State.DISABLED : endpoint.pausedAt != null ? State.PAUSED : State.ENABLED,
                end.iterator(),
                endpoint.eventTypes,
                endpoint.channels,
                0,
                0,
                endpoint.metadata,
                endpoint.createdAt,
                endpoint.updatedAt);
    }
}

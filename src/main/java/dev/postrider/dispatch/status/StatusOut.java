package dev.postrider.dispatch.status;

import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "InstallationStatusOut", description = "The state of the whole installation.")
public record StatusOut(
        @Schema(required = true, description = "When this was measured: at most 5 seconds ago.")
        Instant measuredAt,

        @Schema(required = true, description = "Deliveries that have not ended.")
        Backlog backlog,

        @Schema(required = true, description = "The last 60 minutes, oldest first. The last one is not over yet.")
        List<Minute> throughput,

        @Schema(
                required = true,
                description = "Enabled endpoints whose latest attempts have all failed, longest first.")
        EndpointList failing,

        @Schema(required = true, description = "Disabled endpoints, latest first.")
        EndpointList disabled,

        @Schema(
                required = true,
                description = "Nodes with the role worker that were heard from in the last 20 seconds.",
                examples = "2")
        int workers,

        @Schema(required = true, description = "Those whose proxy or name servers are down.", examples = "0")
        int workersInOutage) {

    @Schema(name = "InstallationMinute", description = "What the installation did in one minute.")
    public record Minute(
            @Schema(required = true, description = "Its start.")
            Instant minute,

            @Schema(required = true, description = "Messages accepted.", examples = "1200")
            long accepted,

            @Schema(required = true, description = "Attempts that succeeded.", examples = "1180")
            long succeededAttempts,

            @Schema(required = true, description = "Attempts that failed.", examples = "25")
            long failedAttempts) {}

    @Schema(name = "TroubledEndpoints", description = "How many endpoints are in some trouble, and the first of them.")
    public record EndpointList(
            @Schema(required = true, description = "How many there are in all.", examples = "3")
            long count,

            @Schema(required = true, description = "At most 50 of them.")
            List<TroubledEndpoint> endpoints) {}
}

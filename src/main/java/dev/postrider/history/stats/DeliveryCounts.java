package dev.postrider.history.stats;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "EndpointStats", description = "An endpoint's deliveries of the messages of a period, by status.")
public record DeliveryCounts(
        @Schema(required = true, description = "Succeeded.", examples = "1280")
        long success,

        @Schema(required = true, description = "Not yet tried.")
        long pending,

        @Schema(required = true, description = "Under way, or waiting for a retry.")
        long sending,

        @Schema(required = true, description = "Failed for good.")
        long fail,

        @Schema(required = true, description = "Canceled.") long canceled) {

    public long total() {
        return success + pending + sending + fail + canceled;
    }
}

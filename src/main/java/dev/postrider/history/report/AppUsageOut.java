package dev.postrider.history.report;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.postrider.tenancy.task.TaskOut;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "AppUsageStatsOut", description = "A task that counts deliveries.")
public record AppUsageOut(
        @JsonUnwrapped TaskOut started,

        @Schema(required = true, description = "The given ids and uids that name no application.")
        List<String> unresolvedAppIds) {}

package dev.postrider.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "status", description = "Show the backlog, throughput, workers and endpoints in trouble.")
public final class StatusCommand extends ClientCommand {
    @Option(names = "--check", description = "Also fail if no worker is alive.")
    boolean check;

    @Override
    public void run() {
        JsonNode status = server.asOperator().get("/admin/v1/status");
        output.result(status, () -> {
            JsonNode backlog = status.path("backlog");
            JsonNode minute =
                    status.path("throughput").path(status.path("throughput").size() - 2);
            output.line("Workers      " + status.path("workers"));
            if (status.path("workersInOutage").asInt() > 0) {
                output.line("Egress       down on %s of them, so deliveries wait; their logs say why"
                        .formatted(status.path("workersInOutage")));
            }
            output.line("Backlog      %s waiting, %s due%s"
                    .formatted(
                            backlog.path("waiting"),
                            backlog.path("due"),
                            backlog.path("estimated").asBoolean() ? " (estimated)" : ""));
            if (backlog.hasNonNull("oldestDueEndpointId")) {
                output.line("Oldest due   %s s, to %s"
                        .formatted(
                                backlog.path("oldestDueSeconds"),
                                backlog.path("oldestDueEndpointId").asText()));
            }
            output.line("Last minute  %s messages accepted, %s attempts succeeded, %s failed"
                    .formatted(
                            minute.path("accepted"), minute.path("succeededAttempts"), minute.path("failedAttempts")));
            output.line("Endpoints    %s failing, %s disabled"
                    .formatted(status.at("/failing/count"), status.at("/disabled/count")));
            list("Failing", status.path("failing"), "since", "tenantId", "appId", "endpointId", "url");
            list(
                    "Disabled",
                    status.path("disabled"),
                    "since",
                    "disabledReason",
                    "tenantId",
                    "appId",
                    "endpointId",
                    "url");
        });
        if (check && status.path("workers").asInt() == 0) {
            throw new CommandFailure(Exit.FAILED, "No worker is alive, so nothing is being delivered.");
        }
    }

    private void list(String heading, JsonNode troubled, String... fields) {
        JsonNode endpoints = troubled.path("endpoints");
        if (!endpoints.isEmpty()) {
            output.line("");
            output.line("%s (%d of %s)".formatted(heading, endpoints.size(), troubled.path("count")));
            output.table(endpoints, fields);
        }
    }
}

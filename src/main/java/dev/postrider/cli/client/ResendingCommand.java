package dev.postrider.cli.client;

import static dev.postrider.cli.client.ApiClient.path;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A command that has deliveries sent again: everyone's, a tenant's, or one endpoint's. */
@Command
abstract class ResendingCommand extends TaskCommand {
    @Command
    static final class OneEndpoint {
        @Option(names = "--app", required = true, paramLabel = "APP", description = "The endpoint's application.")
        String app;

        @Option(
                names = "--endpoint",
                required = true,
                paramLabel = "ENDPOINT",
                description = "Only this endpoint. Without --tenant, this uses an API key.")
        String endpoint;
    }

    private static final String ENDPOINT_ROUTE = "/app/%s/endpoint/%s/";

    @Option(names = "--tenant", paramLabel = "TENANT", description = "Only this tenant.")
    @Nullable
    String tenant;

    @ArgGroup(exclusive = false)
    @Nullable
    OneEndpoint one;

    @Option(names = "--dry-run", description = "Only count. Not for a single endpoint.")
    boolean dryRun;

    /** Words the count that is made for a tenant or for all. */
    abstract String summaryOf(JsonNode found);

    /** @param action the last part of each of the routes */
    void start(String action, Map<String, Object> body) {
        if (one == null) {
            startForAll(action, body);
        } else if (dryRun) {
            throw new CommandFailure(Exit.USAGE, "--dry-run counts for a tenant or for all, and not for one endpoint.");
        } else if (tenant == null) {
            ApiClient api = server.asTenant();
            follow(api, TENANTS_TASK, api.post(path("/api/v1" + ENDPOINT_ROUTE + action, one.app, one.endpoint), body));
        } else {
            ApiClient api = server.asOperator();
            follow(
                    api,
                    OPERATORS_TASK,
                    api.post(
                            path("/admin/v1/tenant/%s" + ENDPOINT_ROUTE + action, tenant, one.app, one.endpoint),
                            body));
        }
    }

    private void startForAll(String action, Map<String, Object> body) {
        ApiClient api = server.asOperator();
        body.put("dryRun", dryRun);
        JsonNode found =
                api.post((tenant == null ? "/admin/v1/" : path("/admin/v1/tenant/%s/", tenant)) + action, body);
        String summary = summaryOf(found);
        if (found.hasNonNull("task")) {
            output.note(summary);
            follow(api, OPERATORS_TASK, found.path("task"));
        } else {
            output.result(found, () -> output.line(summary));
        }
    }
}

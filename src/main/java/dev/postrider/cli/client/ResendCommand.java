package dev.postrider.cli.client;

import static dev.postrider.cli.client.ApiClient.path;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "resend", description = "Queue one more attempt of a message to an endpoint.")
public final class ResendCommand extends ClientCommand {
    private static final String ROUTE = "/app/%s/msg/%s/endpoint/%s/resend";

    @Parameters(index = "0", paramLabel = "APP", description = "The application's id or uid.")
    String app;

    @Parameters(index = "1", paramLabel = "MESSAGE", description = "The message's id or eventId.")
    String message;

    @Parameters(index = "2", paramLabel = "ENDPOINT", description = "The endpoint's id or uid.")
    String endpoint;

    @Option(
            names = "--tenant",
            paramLabel = "TENANT",
            description = "Act in this tenant as an operator, and not with an API key.")
    @Nullable
    String tenant;

    @Override
    public void run() {
        if (tenant == null) {
            server.asTenant().post(path("/api/v1" + ROUTE, app, message, endpoint), Map.of());
        } else {
            server.asOperator().post(path("/admin/v1/tenant/%s" + ROUTE, tenant, app, message, endpoint), Map.of());
        }
        output.result(Map.of("queued", true), () -> output.line("Queued " + message + " for " + endpoint));
    }
}

package dev.postrider.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "recover", description = "Resend failed deliveries: all, a tenant's, or one endpoint's.")
public final class RecoverCommand extends ResendingCommand {
    @Option(
            names = "--since",
            required = true,
            paramLabel = "TIME",
            converter = Times.Ago.class,
            description =
                    "Messages accepted from then: a timestamp (UTC unless it has an offset), or a span back from now such as 6h.")
    Instant since;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            converter = Times.Ago.class,
            description = "And before then. By default now.")
    @Nullable
    Instant until;

    @Override
    public void run() {
        start("recover", fields("since", since, "until", until));
    }

    @Override
    String summaryOf(JsonNode found) {
        long waiting = found.path("deliveriesWaiting").asLong();
        return "Failed deliveries: %s. Endpoints: %s. Left out because their endpoint is disabled: %s."
                        .formatted(
                                found.path("deliveries"),
                                found.path("endpoints"),
                                found.path("deliveriesOfDisabledEndpoints"))
                + (waiting == 0 ? "" : " Still waiting for a retry, which retry-now sends: " + waiting + ".");
    }
}

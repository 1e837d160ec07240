package dev.postrider.cli;

import dev.postrider.base.json.Rules;
import dev.postrider.base.text.Unseen;
import dev.postrider.cli.client.CommandFailure;
import dev.postrider.cli.client.Exit;
import dev.postrider.cli.client.ServerOptions;
import dev.postrider.cli.listen.Forwarder;
import dev.postrider.cli.listen.PollingClient;
import java.io.PrintWriter;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "listen", description = "Forward an application's messages, signed, to a server on your own machine.")
@SuppressWarnings("NullAway.Init")
final class ListenCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Mixin
    ServerOptions server;

    @Parameters(paramLabel = "URL", description = "Where to post them, such as http://localhost:3000/webhooks.")
    URI target;

    @Option(names = "--app", required = true, paramLabel = "APP", description = "The application's id or uid.")
    String app;

    @Option(
            names = "--name",
            paramLabel = "UID",
            defaultValue = "listen",
            description = "The polling endpoint to create or reuse; by default listen. Give each person their own.")
    String name;

    @Option(
            names = "--event-type",
            split = ",",
            paramLabel = "TYPE",
            description = "Only these event types, from now on.")
    List<String> eventTypes = new ArrayList<>();

    @Option(names = "--channel", split = ",", paramLabel = "CHANNEL", description = "Only these channels, from now on.")
    List<String> channels = new ArrayList<>();

    @Override
    public void run() {
        if (target.getHost() == null
                || target.getPort() > 65535
                || !String.valueOf(target.getScheme()).matches("https?")) {
            throw new CommandFailure(Exit.USAGE, "The URL to post to must be like http://localhost:3000/webhooks.");
        }
        if (!name.matches(Rules.UID)) {
            throw new CommandFailure(Exit.USAGE, "--name " + Rules.UID_MESSAGE + Unseen.hint(name) + ".");
        }
        if (Rules.isDotSegment(name)) {
            throw new CommandFailure(Exit.USAGE, "--name " + Rules.DOT_SEGMENT_MESSAGE + ".");
        }
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        PollingClient polling = new PollingClient(server.asTenant(), app, name, err);
        try {
            String secret = polling.open(eventTypes, channels);
            out.println("Forwarding the messages of " + app + " to " + target);
            out.println("Signing secret: " + secret);
            out.flush();
            new Forwarder(target, secret, out, err).forward(polling);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

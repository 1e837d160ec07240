package dev.postrider.cli;

import dev.postrider.base.embedded.EmbeddedPostgres;
import dev.postrider.base.embedded.ScratchFolder;
import dev.postrider.base.settings.BadSetting;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.StartupRefusal;
import io.quarkus.runtime.Quarkus;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Proxy;
import java.net.URL;
import java.util.Map;
import picocli.CommandLine.Command;

@Command(
        name = "rehearse",
        description = "Start a server on a scratch database and stop it again, for making a class archive.",
        footer = "%nIt reads no POSTRIDER_ variables, listens only on loopback, and deletes its data.")
final class RehearseCommand implements Runnable {
    @Override
    public void run() {
        ShutdownHold.during(RehearseCommand::serveOnce);
        System.out.println("The server started and stopped.");
    }

    private static void serveOnce() {
        try (ScratchFolder folder = new ScratchFolder()) {
            // Not the shell's, which may name a real database.
            Map<String, String> variables = Map.of(
                    Setting.DATA_DIR.variable(), folder.path().toString(),
                    Setting.PORT.variable(), String.valueOf(EmbeddedPostgres.freePort()),
                    Setting.LOG_LEVEL.variable(), "warn");
            Node.serve(variables::get, settings -> {
                askForHealth(settings);
                Quarkus.asyncExit();
            });
        } catch (IOException | BadSetting e) {
            throw new StartupRefusal(
                    "Cannot keep data in the temporary folder %s: %s"
                            .formatted(System.getProperty("java.io.tmpdir"), FailurePrinter.reason(e)),
                    e);
        }
    }

    private static void askForHealth(Settings settings) {
        try {
            URL health = settings.localUrl().resolve("/api/v1/health").toURL();
            try (InputStream answer = health.openConnection(Proxy.NO_PROXY).getInputStream()) {
                answer.transferTo(OutputStream.nullOutputStream());
            }
        } catch (IOException e) {
            throw new StartupRefusal("The server did not become ready: " + e, e);
        }
    }
}

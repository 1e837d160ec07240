package dev.postrider.cli;

import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Variables;
import dev.postrider.cli.client.ServerOptions;
import dev.postrider.cli.demo.Tour;
import java.io.PrintWriter;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = "Run a server with sample data, and watch a webhook arrive.",
        footer =
                "%nIt keeps its data in " + ServerOptions.DEMO_DATA_DIR
                        + " unless POSTRIDER_DATA_DIR is set, never uses an external database, and lets endpoints be plain HTTP on this machine.")
final class DemoCommand implements Runnable {
    /** The shell may be set up for a real installation, so nothing else is taken from it. */
    private static final Set<Setting> HONOURED = Set.of(
            Setting.DATA_DIR,
            Setting.HOST,
            Setting.PORT,
            Setting.ADMIN_PORT,
            Setting.PUBLIC_URL,
            Setting.ADMIN_TOKEN,
            Setting.ALLOWED_SUBNETS,
            Setting.CORS_ORIGINS,
            Setting.LOG_LEVEL,
            Setting.LOG_FORMAT,
            Setting.METRICS_PORT);

    @Spec
    CommandSpec command;

    @Override
    public void run() {
        PrintWriter out = command.commandLine().getOut();
        out.println("Starting Postrider on an embedded PostgreSQL...");
        Node.serve(variables(System::getenv), settings -> new Tour(settings, out).run());
    }

    static Variables variables(Variables shell) {
        Map<String, String> chosen = new HashMap<>(Map.of(
                Setting.DATA_DIR.variable(),
                ServerOptions.DEMO_DATA_DIR,
                Setting.HTTPS_ONLY.variable(),
                "false",
                Setting.RETRY_SCHEDULE.variable(),
                "2s,30s,5m,30m,2h,5h,10h",
                Setting.PROBE_INTERVAL.variable(),
                "2s",
                Setting.LOG_LEVEL.variable(),
                "warn"));
        Set<Setting> honoured = EnumSet.copyOf(HONOURED);
        if (shell.given(Setting.DATA_DIR).isPresent()) {
            honoured.addAll(Set.of(Setting.ENCRYPTION_KEY, Setting.DECRYPTION_KEYS));
        }
        honoured.forEach(setting -> shell.given(setting).ifPresent(value -> chosen.put(setting.variable(), value)));
        chosen.merge(
                Setting.ALLOWED_SUBNETS.variable(),
                "127.0.0.1/32,::1/128",
                (given, loopback) -> given + "," + loopback);
        return chosen::get;
    }
}

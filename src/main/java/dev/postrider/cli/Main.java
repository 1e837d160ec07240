package dev.postrider.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.cli.client.EventTypeCommand;
import dev.postrider.cli.client.Exit;
import dev.postrider.cli.client.KeyCommand;
import dev.postrider.cli.client.OperatorCommand;
import dev.postrider.cli.client.PastedArguments;
import dev.postrider.cli.client.RecoverCommand;
import dev.postrider.cli.client.ReencryptCommand;
import dev.postrider.cli.client.ResendCommand;
import dev.postrider.cli.client.RetryNowCommand;
import dev.postrider.cli.client.SendCommand;
import dev.postrider.cli.client.StatusCommand;
import dev.postrider.cli.client.TenantCommand;
import dev.postrider.cli.client.VerifyCommand;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** Parses the command line first, so that only the commands that need Quarkus and a database wait for them. */
@QuarkusMain
@Command(
        name = "postrider",
        description = "Self-hosted, multi-tenant webhook delivery on PostgreSQL.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            DemoCommand.class,
            ServeCommand.class,
            MigrateCommand.class,
            DoctorCommand.class,
            StatusCommand.class,
            TenantCommand.class,
            KeyCommand.class,
            OperatorCommand.class,
            EventTypeCommand.class,
            SendCommand.class,
            ResendCommand.class,
            RecoverCommand.class,
            RetryNowCommand.class,
            VerifyCommand.class,
            ReencryptCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            ListenCommand.class,
            BridgeCommand.class,
            ImportSvixCommand.class,
            RehearseCommand.class
        })
public final class Main {
    private static final char UNDECODABLE = 0xFFFD;

    public static void main(String... args) {
        // The database driver logs before Quarkus boots, and the first logger fixes the manager for good.
        System.setProperty("java.util.logging.manager", "org.jboss.logmanager.LogManager");
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        CommandLine commandLine = new CommandLine(new Main())
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler(new FailurePrinter())
                .setExecutionStrategy(Main::execute)
                // Java 17 would write ASCII where no locale is set, as in cron and most containers.
                .setOut(new PrintWriter(System.out, true, UTF_8))
                .setErr(new PrintWriter(System.err, true, UTF_8));
        PastedArguments.install(commandLine);
        Map<String, String> exitCodes = new TreeMap<>(Map.of("0", "Done"));
        Stream.of(Exit.values()).forEach(exit -> exitCodes.put(String.valueOf(exit.code), exit.meaning));
        commandLine
                .getCommandSpec()
                .usageMessage()
                .exitCodeListHeading("%nExit codes:%n")
                .exitCodeList(exitCodes);
        return commandLine;
    }

    private static int execute(CommandLine.ParseResult parsed) {
        if (parsed.originalArgs().stream().anyMatch(argument -> argument.indexOf(UNDECODABLE) >= 0)) {
            parsed.commandSpec()
                    .commandLine()
                    .getErr()
                    .println("An argument is not text in this locale. Set LC_ALL=C.UTF-8, or give a payload as @FILE.");
            return Exit.USAGE.code;
        }
        return new CommandLine.RunLast().execute(parsed);
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"postrider " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}

package dev.postrider.cli;

import dev.postrider.base.settings.Settings;
import dev.postrider.cli.client.CommandFailure;
import dev.postrider.cli.client.Exit;
import dev.postrider.upkeep.backup.Restore;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.temporal.ChronoUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "restore",
        description = "Load a backup into a new database or data folder.",
        footer = "%nIt takes the settings of serve, and refuses a database that has tenants.")
final class RestoreCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "What backup wrote, or - for standard input.")
    Path file;

    @Override
    public void run() {
        try (InputStream source = file.toString().equals("-") ? System.in : Files.newInputStream(file)) {
            Restore restore = new Restore(source);
            Node.withDatabase(System::getenv, settings -> load(restore, settings));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void load(Restore restore, Settings settings) {
        try {
            Restore.requireUnused(settings.database());
            QuarkusRun.migrateTo(settings, restore.schemaVersion());
            long rows = restore.into(settings.database());
            System.out.printf(
                    "Restored %d rows as of %s. Serve them with the encryption key of that time.%n",
                    rows, restore.takenAt().truncatedTo(ChronoUnit.SECONDS));
        } catch (SQLException | IOException e) {
            throw failure(e);
        }
    }

    private CommandFailure failure(Exception cause) {
        return new CommandFailure(
                Exit.FAILED, "Nothing was restored from " + file + ": " + FailurePrinter.reason(cause));
    }
}

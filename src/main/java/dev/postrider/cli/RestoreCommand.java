package dev.postrider.cli;

import dev.postrider.base.settings.Settings;
import dev.postrider.cli.client.CommandFailure;
import dev.postrider.cli.client.Exit;
import dev.postrider.upkeep.backup.Restore;
import dev.postrider.upkeep.keyrotation.StoredKeys;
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
            Node.withDatabaseToFill(System::getenv, settings -> {
                load(restore, settings);
                checkKey(settings);
            });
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

    private static void checkKey(Settings settings) {
        try {
            if (!StoredKeys.areAllIn(settings)) {
                System.err.println("Warning: these settings lack the key of that time, and no node starts without it."
                        + " Set POSTRIDER_ENCRYPTION_KEY to it. There is no need to restore again.");
            }
        } catch (SQLException e) {
            System.err.println("The encryption key was not checked: " + FailurePrinter.reason(e));
        }
    }

    private CommandFailure failure(Exception cause) {
        return new CommandFailure(
                Exit.FAILED, "Nothing was restored from " + file + ": " + FailurePrinter.reason(cause));
    }
}

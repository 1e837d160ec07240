package dev.postrider.cli;

import dev.postrider.base.settings.Database;
import dev.postrider.cli.client.CommandFailure;
import dev.postrider.cli.client.Exit;
import dev.postrider.upkeep.upgrade.CompactHistory;
import java.sql.SQLException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "migrate", description = "Bring the database schema up to date and exit; serve also does this.")
final class MigrateCommand implements Runnable {
    @Option(
            names = "--finish",
            description =
                    "Also begin to store history in a smaller form. After that, 1.0.0 must not run on this database.")
    boolean finish;

    @Override
    public void run() {
        Node.withDatabase(System::getenv, settings -> {
            QuarkusRun.migrate(settings);
            System.out.println("The database schema is up to date.");
            if (finish) {
                finish(settings.database());
            } else {
                remind(settings.database());
            }
        });
    }

    private static void remind(Database database) {
        try {
            if (!CompactHistory.isOn(database)) {
                System.err.println(CompactHistory.UNFINISHED + " " + CompactHistory.HOW_TO_FINISH);
            }
        } catch (SQLException e) {
            System.err.println("Cannot tell whether an upgrade is waiting to be finished: " + FailurePrinter.reason(e));
        }
    }

    private static void finish(Database database) {
        try {
            if (!CompactHistory.turnOn(database)) {
                throw new CommandFailure(
                        Exit.FAILED,
                        "Nothing was changed: a worker of 1.0.0 is running, or was within the last 20 seconds. Stop it, and try again.");
            }
        } catch (SQLException e) {
            throw new CommandFailure(Exit.FAILED, "The upgrade is not finished: " + FailurePrinter.reason(e));
        }
        System.out.println("The upgrade is finished. Do not start 1.0.0 on this database again.");
    }
}

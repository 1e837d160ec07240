package dev.postrider.cli;

import static java.util.Objects.requireNonNull;

import dev.postrider.base.settings.Database;
import dev.postrider.base.settings.Settings;
import dev.postrider.cli.client.CommandFailure;
import dev.postrider.cli.client.Exit;
import dev.postrider.upkeep.backup.Backup;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "backup",
        description = "Write all data to one file. The server may keep running.",
        footer =
                "%nIt takes the settings of serve, and not POSTRIDER_URL. The file does not hold the encryption key, and is useless without it.")
final class BackupCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "The zip file to write or replace, or - for standard output.")
    Path file;

    @Override
    public void run() {
        Node.withExistingDatabase(System::getenv, database -> {
            try {
                long rows = file.toString().equals("-") ? toStandardOutput(database) : toFile(database);
                System.err.println(
                        "Backed up %d rows. They are from %s. Keep the encryption key too: it is not in the backup."
                                .formatted(rows, source(database)));
            } catch (SQLException | IOException e) {
                throw new CommandFailure(Exit.FAILED, "Cannot back up to " + file + ": " + FailurePrinter.reason(e));
            }
        });
    }

    private static String source(Database database) {
        return Node.isEmbedded(System::getenv)
                ? "the embedded database in " + Settings.dataDir(System::getenv).toAbsolutePath()
                : "the database " + database;
    }

    /** System.out would hide a failure to write. */
    private static long toStandardOutput(Database database) throws SQLException, IOException {
        return Backup.write(database, Instant.now(), new java.io.FileOutputStream(java.io.FileDescriptor.out));
    }

    /** The file is owner-only, and replaces an earlier one only when it is whole. */
    private long toFile(Database database) throws SQLException, IOException {
        Path target = file.toAbsolutePath();
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new IOException("it is not a regular file");
        }
        Path draft = Files.createTempFile(requireNonNull(target.getParent()), "postrider-backup-", ".draft");
        try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            long rows = Backup.write(database, Instant.now(), Channels.newOutputStream(channel));
            channel.force(true);
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            return rows;
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}

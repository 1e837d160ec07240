package dev.postrider.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Eventually;
import dev.postrider.testing.Programs;
import dev.postrider.testing.Scratch;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** PgBouncer in transaction mode, with the settings that docs/database.md gives. */
public final class PgBouncer implements AutoCloseable {
    private final Path program = Programs.require("pgbouncer");
    private final Path folder = Scratch.folder();
    private final int port = Scratch.freePort();
    private final URI database;
    private final Process process;

    public PgBouncer(String databaseUrl) throws IOException {
        database = URI.create(databaseUrl);
        String[] login = database.getUserInfo().split(":", 2);
        Files.setPosixFilePermissions(folder, java.nio.file.attribute.PosixFilePermissions.fromString("rwxr-xr-x"));
        Files.writeString(folder.resolve("users"), "\"%s\" \"%s\"%n".formatted(login[0], login[1]));
        Files.writeString(
                folder.resolve("pgbouncer.ini"), """
                [databases]
                * = host=127.0.0.1 port=%d
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = scram-sha-256
                auth_file = %s
                pool_mode = transaction
                ignore_startup_parameters = extra_float_digits
                default_pool_size = 8
                """.formatted(database.getPort(), port, folder.resolve("users")));
        List<String> command = new ArrayList<>(
                List.of(program.toString(), folder.resolve("pgbouncer.ini").toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--user=nobody");
        }
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        Eventually.holds(
                () -> assertThat(Files.readString(folder.resolve("log"))).contains("process up"));
    }

    public String url() {
        return database.toString().replace(":" + database.getPort() + "/", ":" + port + "/");
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        Scratch.delete(folder);
    }
}

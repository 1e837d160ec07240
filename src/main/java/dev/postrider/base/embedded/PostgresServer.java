package dev.postrider.base.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** One PostgreSQL data directory and the server that runs on it. */
final class PostgresServer {
    static final String SUPERUSER = "postgres";
    static final String OWNER = "postrider";

    /** Given on the command line, so that a release can change them and no file can undo the durable ones. */
    private static final String SERVER_OPTIONS = """
            -c listen_addresses=127.0.0.1 -c unix_socket_directories=
            -c fsync=on -c synchronous_commit=on -c full_page_writes=on
            -c max_connections=200 -c shared_buffers=256MB -c work_mem=8MB -c dynamic_shared_memory_type=mmap
            -c max_wal_size=2GB -c checkpoint_timeout=10min -c wal_buffers=16MB
            -c random_page_cost=1.1 -c jit=off -c autovacuum_naptime=10s -c timezone=UTC
            -c log_checkpoints=off -c log_error_verbosity=terse -c log_min_error_statement=panic
            """.replace('\n', ' ');

    private static final int LINES_BEFORE_PORT = 3;
    private static final int START_TRIES = 40;
    private static final Duration START_PAUSE = Duration.ofMillis(250);
    private static final int STOP_TRIES = 2;

    private final PostgresPrograms programs;
    private final Path data;
    private final Path log;

    PostgresServer(PostgresPrograms programs, Path data, Path log) {
        this.programs = programs;
        this.data = data;
        this.log = log;
    }

    void createIfMissing(String superuserPassword, String ownerPassword) throws IOException {
        if (Files.isDirectory(data)) {
            return;
        }
        Path draft = DataFolder.draftOf(data);
        programs.run(
                "",
                "initdb",
                "--pgdata=" + draft,
                "--username=" + SUPERUSER,
                "--encoding=UTF8",
                "--locale=C",
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8");
        String setup = """
                ALTER ROLE %1$s PASSWORD '%2$s'
                CREATE ROLE %3$s LOGIN PASSWORD '%4$s'
                CREATE DATABASE %3$s OWNER %3$s
                """.formatted(SUPERUSER, superuserPassword, OWNER, ownerPassword);
        programs.run(
                setup,
                "postgres",
                "--single",
                "-D",
                draft.toString(),
                "--exit_on_error=on",
                "--log_min_error_statement=panic",
                "postgres");
        Path access = draft.resolve("pg_hba.conf");
        Files.writeString(access, "host all all 127.0.0.1/32 scram-sha-256\n");
        DataFolder.flush(access);
        DataFolder.publish(draft, data);
    }

    /** pg_ctl gives the server a session of its own, so Ctrl-C in the terminal does not reach it. */
    void start(int port) throws IOException {
        stop();
        programs.adopt(data);
        for (int tries = 1; ; tries++) {
            // After a crash this names a process id that may be a zombie or someone else's by now.
            Files.deleteIfExists(pidFile(data));
            if (Files.exists(log)) {
                Files.move(
                        log, log.resolveSibling(log.getFileName() + ".previous"), StandardCopyOption.REPLACE_EXISTING);
            }
            try {
                control("start", "--log=" + log, "--options=" + SERVER_OPTIONS + " -p " + port);
                return;
            } catch (IOException e) {
                String reason = firstComplaint().orElseThrow(() -> e);
                // The children of a killed server take a moment to notice, and PostgreSQL will not start beside them.
                if (!reason.contains("still in use") || tries == START_TRIES) {
                    throw new IOException(reason + " (see " + log + ")", e);
                }
                LockSupport.parkNanos(START_PAUSE.toNanos());
            }
        }
    }

    /** Also stops a server that an earlier, killed process left running. */
    void stop() throws IOException {
        for (int tries = 1; server().isPresent(); tries++) {
            try {
                control("stop", "--mode=fast");
                return;
            } catch (IOException e) {
                // Ctrl-C ends pg_ctl too, while the server is still stopping.
                if (tries >= STOP_TRIES && server().isPresent()) {
                    throw e;
                }
            }
        }
    }

    Optional<ProcessHandle> server() throws IOException {
        return server(data);
    }

    static Optional<Integer> runningPort(Path data) throws IOException {
        return server(data).isEmpty()
                ? Optional.empty()
                : Files.readAllLines(pidFile(data)).stream()
                        .skip(LINES_BEFORE_PORT)
                        .findFirst()
                        .map(Integer::valueOf);
    }

    /** The live server on this very directory; a copied directory's pid file names the original's. */
    private static Optional<ProcessHandle> server(Path data) throws IOException {
        List<String> lines;
        try {
            lines = Files.readAllLines(pidFile(data));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
        return lines.stream()
                .findFirst()
                .filter(pid -> pid.matches("\\d{1,9}"))
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
                .filter(process -> process.info().commandLine().orElse("").contains(" -D " + data + " "));
    }

    private void control(String... arguments) throws IOException {
        String[] common = {"--pgdata=" + data, "--wait", "--timeout=600", "--silent"};
        programs.run(
                "",
                "pg_ctl",
                Stream.of(arguments, common).flatMap(Arrays::stream).toArray(String[]::new));
    }

    private Optional<String> firstComplaint() throws IOException {
        if (!Files.exists(log)) {
            return Optional.empty();
        }
        return Files.readAllLines(log).stream()
                .filter(line -> line.contains("FATAL:") || line.contains("PANIC:"))
                .map(line -> line.replaceFirst(".*(FATAL|PANIC):\\s*", ""))
                .findFirst();
    }

    private static Path pidFile(Path data) {
        return data.resolve("postmaster.pid");
    }
}

package dev.postrider.testing;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postrider.base.embedded.EmbeddedPostgres;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A real PostgreSQL in a temporary folder, which a test may crash and restart. */
public final class TestPostgres implements AutoCloseable {
    private static final Path BINARIES = Path.of("target", "embedded-postgres");

    private final Path folder;
    private final EmbeddedPostgres postgres;
    private final Thread closeOnExit = new Thread(this::remove);
    private int databases;

    public TestPostgres() {
        this(Scratch.folder());
    }

    private TestPostgres(Path folder) {
        this.folder = folder;
        this.postgres = EmbeddedPostgres.start(folder, BINARIES);
        Runtime.getRuntime().addShutdownHook(closeOnExit);
    }

    /** Connects to any URL that POSTRIDER_DATABASE_URL accepts. */
    public static Connection connect(String url) throws SQLException {
        return settings(url, false).database().withoutSocketTimeout().getConnection();
    }

    public static Settings settings(String url, boolean pooler) {
        Map<String, String> variables = Map.of(
                Setting.DATABASE_URL.variable(),
                url,
                Setting.DATABASE_POOLER.variable(),
                String.valueOf(pooler),
                Setting.ADMIN_TOKEN.variable(),
                TestDatabase.ADMIN_TOKEN,
                Setting.ENCRYPTION_KEY.variable(),
                TestDatabase.ENCRYPTION_KEY);
        return Settings.parse(variables::get);
    }

    public static void execute(String url, String sql) {
        try (Connection connection = connect(url);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The first column of the first row, as text. */
    public static String query(String url, String sql) {
        try (Connection connection = connect(url);
                Statement statement = connection.createStatement();
                var rows = statement.executeQuery(sql)) {
            rows.next();
            return rows.getString(1);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public String url() {
        return postgres.url();
    }

    public String superuserUrl() {
        return postgres.superuserUrl();
    }

    public int port() {
        return postgres.port();
    }

    /** The URL of a new, empty database with the same owner. */
    public synchronized String createDatabase() {
        String name = "test_" + ++databases;
        execute(superuserUrl(), "CREATE DATABASE " + name + " OWNER postrider");
        return url().replaceFirst("[^/]+$", name);
    }

    /** Sends SIGKILL to the server and all its children. */
    public void crash() {
        ProcessHandle server = postgres.process().orElseThrow();
        List<ProcessHandle> children = server.descendants().toList();
        server.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
        awaitEnd();
    }

    /** Starts a crashed server again on the same port, and returns when it has recovered. */
    public void restart() {
        if (!postgres.revive()) {
            throw new IllegalStateException("PostgreSQL is still running");
        }
    }

    /** The same URL with another host and port. */
    public static String via(String url, String hosts) {
        return url.replaceFirst("@[^/]+/", "@" + hosts + "/");
    }

    /** A file in the server's own directory, such as pg_hba.conf. */
    public Path file(String name) {
        return folder.resolve("database").resolve(name);
    }

    /** Changes a setting of the running server, also for its open connections. */
    public void configure(String name, String value) {
        execute(superuserUrl(), "alter system set %s = '%s'".formatted(name, value));
        execute(superuserUrl(), "select pg_reload_conf()");
        Eventually.holds(() -> assertThat(query(superuserUrl(), "show " + name)).isEqualTo(value));
    }

    /** Starts a copy that follows this server, whose commits then wait for it. No connection may be open. */
    public TestPostgres synchronousStandby() throws IOException {
        Files.writeString(file("pg_hba.conf"), "host replication all 127.0.0.1/32 scram-sha-256\n", APPEND);
        postgres.process().orElseThrow().destroy();
        awaitEnd();
        Path copy = Scratch.folder();
        try (Stream<Path> tree = Files.walk(folder)) {
            for (Path path : tree.skip(1).toList()) {
                Files.copy(path, copy.resolve(folder.relativize(path)), StandardCopyOption.COPY_ATTRIBUTES);
            }
        }
        Files.createFile(copy.resolve("database/standby.signal"));
        Files.writeString(
                copy.resolve("database/postgresql.auto.conf"), "primary_conninfo = '" + superuserUrl() + "'\n", APPEND);
        restart();
        TestPostgres standby = new TestPostgres(copy);
        configure("synchronous_standby_names", "*");
        Eventually.holds(() -> assertThat(query(superuserUrl(), "select max(sync_state) from pg_stat_replication"))
                .isEqualTo("sync"));
        return standby;
    }

    public void promote() {
        assertThat(query(superuserUrl(), "select pg_promote()")).isEqualTo("t");
    }

    /** Starts a crashed primary again, as a standby. */
    public void restartDemoted() throws IOException {
        Files.createFile(file("standby.signal"));
        restart();
    }

    @Override
    public void close() {
        remove();
        try {
            Runtime.getRuntime().removeShutdownHook(closeOnExit);
        } catch (IllegalStateException exiting) {
            // The hook is already running, and finds nothing left to do.
        }
    }

    private void awaitEnd() {
        await().pollInterval(Duration.ofMillis(10))
                .until(() -> postgres.process().isEmpty());
    }

    private synchronized void remove() {
        postgres.close();
        Scratch.delete(folder);
    }
}

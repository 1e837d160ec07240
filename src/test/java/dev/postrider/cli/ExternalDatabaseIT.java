package dev.postrider.cli;

import static dev.postrider.testing.TestPostgres.execute;
import static dev.postrider.testing.TestPostgres.query;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.Setting;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URLEncoder;
import java.nio.file.Files;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ExternalDatabaseIT {
    @AutoClose
    static final TestPostgres postgres = new TestPostgres();

    @AutoClose
    final ServerProcess server = new ServerProcess();

    @Test
    void nodesStartTogetherOnAnEmptyDatabaseAndIgnoreTheirWorkingDirectory() throws IOException {
        String url = postgres.createDatabase();
        Files.writeString(server.folder().resolve(".env"), "QUARKUS_LOG_CONSOLE_FORMAT=from-env%n\n");
        Files.writeString(
                Files.createDirectory(server.folder().resolve("config")).resolve("application.properties"),
                "quarkus.log.console.format=from-config%n\n");

        try (ServerProcess other = new ServerProcess()) {
            other.withDatabase(url).launch("serve");
            server.withDatabase(url).start().awaitOutput("Postrider is listening on " + server.url());
            other.awaitListening();
        }

        assertThat(server.dataDir()).doesNotExist();
        assertThat(query(url, "SELECT bool_and(success) FROM postrider.flyway_schema_history"))
                .isEqualTo("t");
        assertThat(query(url, "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'"))
                .isEqualTo("0");
    }

    @Test
    void aRoleNeedsOnlyASchemaOfItsOwn() {
        String password = "p@ss/${word}$$+%\\";
        execute(postgres.superuserUrl(), "CREATE ROLE modest LOGIN PASSWORD '" + password + "'");
        execute(postgres.superuserUrl(), "CREATE DATABASE shared");
        String url = "postgres://modest:%s@127.0.0.1:%s/shared"
                .formatted(URLEncoder.encode(password, UTF_8), postgres.port());
        String advice = "CREATE SCHEMA postrider AUTHORIZATION \"modest\"";

        assertThat(server.withDatabase(url).run("migrate")).isEqualTo(1);
        assertThat(server.output()).hasLineCount(1).contains(advice);

        execute(postgres.superuserUrl().replaceFirst("[^/]+$", "shared"), advice);
        assertThat(server.run("migrate")).as(server::output).isZero();
        assertThat(server.stdout()).endsWith("The database schema is up to date.\n");

        // As in a rolling upgrade, a newer release has migrated further.
        execute(url, """
                INSERT INTO postrider.flyway_schema_history
                    (installed_rank, version, description, type, script, installed_by, execution_time, success)
                VALUES (9999, '9999', 'later', 'SQL', 'V9999__later.sql', 'modest', 1, true)
                """);
        server.start().awaitOutput("Using the database modest@");
        assertThat(server.output()).doesNotContain(password, "p%40ss");
    }

    @Test
    void migrateSaysWhenAnUpgradeIsNotFinished() {
        String url = postgres.createDatabase();
        assertThat(server.withDatabase(url).run("migrate")).isZero();
        assertThat(server.output()).doesNotContain("--finish");
        execute(url, "update postrider.storage set compact = false");

        assertThat(server.run("migrate")).isZero();

        assertThat(server.stderr()).contains("postrider migrate --finish");
    }

    @Test
    void aStatementThatAPoolerMixedUpNamesTheSetting() {
        String url = postgres.createDatabase();
        assertThat(server.withDatabase(url).run("migrate")).isZero();
        // Whether a real pooler causes this at the start depends on which connections it hands out.
        execute(url, """
                create function mix_up() returns trigger language plpgsql as 'begin raise duplicate_prepared_statement; end';
                create trigger mix_up before insert on postrider.encryption_key execute function mix_up()""");

        assertThat(server.run("serve")).isOne();

        assertThat(server.stderr()).hasLineCount(1).contains("POSTRIDER_DATABASE_POOLER=true");
    }

    @Test
    void aWrongPasswordGivesOneLine() {
        server.withDatabase("postgres://postrider:hunter2@127.0.0.1:" + postgres.port() + "/postrider");

        assertThat(server.run("serve")).isEqualTo(1);
        assertThat(server.output())
                .hasLineCount(1)
                .contains("password authentication failed")
                .doesNotContain("hunter2");
    }

    @Test
    void aPortInUseGivesOneLine() throws IOException {
        try (ServerSocket taken = new ServerSocket(server.port(), 1, InetAddress.getLoopbackAddress())) {
            assertThat(server.withDatabase(postgres.url()).run("serve")).isEqualTo(1);
            assertThat(server.output()).hasLineCount(1).contains("POSTRIDER_PORT " + taken.getLocalPort(), "in use");

            server.with(Setting.PORT, String.valueOf(Scratch.freePort()))
                    .with(Setting.ADMIN_PORT, String.valueOf(taken.getLocalPort()));
            assertThat(server.run("serve")).isEqualTo(1);
            assertThat(server.output()).hasLineCount(1).contains("POSTRIDER_ADMIN_PORT " + taken.getLocalPort());
        }
    }
}

package dev.postrider.base.embedded;

import static dev.postrider.testing.TestPostgres.execute;
import static dev.postrider.testing.TestPostgres.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.postrider.base.settings.Setting;
import dev.postrider.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(value = OS.LINUX, disabledReason = "Uses setsid and setpriv")
class EmbeddedDatabaseIT {
    private static final int NOBODY = 65_534;

    @AutoClose
    final ServerProcess server = new ServerProcess();

    /** One story, because each start of the jar costs seconds. */
    @Test
    void isPrivateAndKeepsItsDataThroughEveryKindOfStop() throws IOException {
        server.through("setsid").start().awaitOutput("Postrider is listening");
        String token = server.adminToken();
        assertDurableAndPrivate();
        assertSecondProcessIsRefused();
        execute(server.embeddedUrl(), "CREATE TABLE kept AS SELECT 1 AS step");

        server.embeddedProcess().orElseThrow().destroyForcibly();
        server.awaitOutput("The embedded database had stopped, and is running again");
        execute(server.embeddedUrl(), "INSERT INTO kept VALUES (2)");

        server.kill();
        assertThat(server.embeddedProcess())
                .as("left running by the killed JVM")
                .isPresent();
        server.start();
        execute(server.embeddedUrl(), "INSERT INTO kept VALUES (3)");

        server.kill();
        server.embeddedProcess().orElseThrow().destroyForcibly();
        server.start();
        assertThat(query(server.embeddedUrl(), "SELECT array_agg(step ORDER BY step) FROM kept"))
                .isEqualTo("{1,2,3}");
        assertThat(server.adminToken()).isEqualTo(token);

        // Stands in for Ctrl-C, because a build that runs in the background ignores SIGINT, and so do its children.
        server.signalGroup("TERM");
        server.awaitExit();
        assertThat(server.embeddedProcess()).isEmpty();
        String log = Files.readString(server.dataDir().resolve("database.log"));
        assertThat(log)
                .as("PostgreSQL never saw the signal")
                .contains("received fast shutdown request", "database system is shut down")
                .doesNotContain("smart shutdown");
        assertThat(log.lines().filter(line -> line.contains("terminating connection")))
                .as("Stopped after every connection had closed, but one that the pool may just have been opening")
                .hasSizeLessThanOrEqualTo(1);
    }

    @Test
    void runsAsAnOrdinaryUser() throws IOException {
        assumeRoot();

        assertThat(server.asUser(NOBODY).run("migrate")).as(server::output).isZero();
        assertThat(owner(server.dataDir().resolve("database/PG_VERSION"))).isEqualTo(NOBODY);
    }

    @Test
    void runsAsRootWithoutUserNamespacesOrSaysWhyNot() throws IOException {
        assumeRoot();
        Path tools = Files.createDirectory(server.folder().resolve("tools"));
        server.withVariable("PATH", tools + ":" + System.getenv("PATH"));
        forbid(tools.resolve("unshare"));
        forbid(tools.resolve("setpriv"));

        assertThat(server.run("migrate")).isEqualTo(1);
        assertThat(server.output()).hasLineCount(1).contains("cannot run as root here", "POSTRIDER_DATABASE_URL");

        Files.delete(tools.resolve("setpriv"));
        assertThat(server.run("migrate")).as(server::output).isZero();
        assertThat(owner(server.dataDir().resolve("database/PG_VERSION"))).isEqualTo(NOBODY);
    }

    private void assertDurableAndPrivate() throws IOException {
        String url = server.embeddedUrl();
        assertThat(query(url, """
                        SELECT concat_ws(' ', current_setting('fsync'), current_setting('synchronous_commit'),
                            current_setting('listen_addresses'), current_setting('server_encoding'), current_setting('is_superuser'))
                        """)).isEqualTo("on on 127.0.0.1 UTF8 off");
        for (String login : new String[] {"postrider", "postrider:guess", "postgres", "postgres:postgres"}) {
            assertThatThrownBy(() -> query(url.replaceFirst("//.*@", "//" + login + "@"), "SELECT 1"))
                    .hasMessageMatching(".*(SCRAM|password authentication failed).*");
        }
        assertThat(permissions(server.dataDir())).isEqualTo("rwx------");
        for (String name : new String[] {"admin-token", "encryption-key", "database-password"}) {
            Path secret = server.dataDir().resolve(name);
            assertThat(permissions(secret)).isEqualTo("rw-------");
            assertThat(server.output()).doesNotContain(Files.readString(secret).strip());
        }
        assertThat(server.output())
                .contains("The admin token is in " + server.dataDir().resolve("admin-token"));
    }

    private void assertSecondProcessIsRefused() {
        try (ServerProcess second = new ServerProcess()) {
            assertThat(second.with(Setting.DATA_DIR, server.dataDir().toString())
                            .run("serve"))
                    .isEqualTo(1);
            assertThat(second.output()).hasLineCount(1).contains("POSTRIDER_DATA_DIR", "in use by another Postrider");
        }
    }

    private void assumeRoot() throws IOException {
        assumeTrue(owner(server.folder()) == 0, "Only root can change user");
    }

    private static void forbid(Path tool) throws IOException {
        Files.writeString(tool, "#!/bin/sh\necho Operation not permitted >&2\nexit 1\n");
        Files.setPosixFilePermissions(tool, PosixFilePermissions.fromString("rwx------"));
    }

    private static int owner(Path path) throws IOException {
        return (int) Files.getAttribute(path, "unix:uid");
    }

    private static String permissions(Path path) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
    }
}

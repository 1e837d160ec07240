package dev.postrider.base.settings;

import static dev.postrider.testing.TestPostgres.execute;
import static dev.postrider.testing.TestPostgres.query;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.db.SqlFunctions;
import dev.postrider.faults.PgBouncer;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Statements;
import dev.postrider.testing.TestPostgres;
import dev.postrider.upkeep.backup.Backup;
import dev.postrider.upkeep.backup.Restore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.sql.Connection;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Each piece of work is made to wait for a lock for longer than any of its role's time limits. */
class RoleTimeoutsTest {
    private static final List<String> LIMITS = List.of(
            "transaction_timeout",
            "statement_timeout",
            "lock_timeout",
            "idle_in_transaction_session_timeout",
            "idle_session_timeout");

    @AutoClose
    static final TestPostgres postgres = new TestPostgres();

    @Test
    void stopNoMigrationBackupOrRestore() throws Exception {
        String url = postgres.createDatabase();
        migrateBackUpAndRestore(url, TestPostgres.settings(url, false));
    }

    @Test
    void norBehindAPoolerWhoseOtherClientsKeepThem() throws Exception {
        String url = postgres.createDatabase();
        try (PgBouncer pooler = new PgBouncer(url)) {
            migrateBackUpAndRestore(url, TestPostgres.settings(pooler.url(), true), "idle_session_timeout");

            assertThat(query(pooler.url(), "show transaction_timeout")).isEqualTo("500ms");
        }
    }

    private static void migrateBackUpAndRestore(String url, Settings settings, String... leftOut) throws Exception {
        String name = url.replaceFirst(".*/", "");
        String superuser = postgres.superuserUrl().replaceFirst("[^/]+$", name);
        Database database = settings.database();
        flyway(settings).target("7").load().migrate();
        for (String limit : LIMITS) {
            if (!List.of(leftOut).contains(limit)) {
                execute(superuser, "alter role postrider in database %s set %s = 500".formatted(name, limit));
            }
        }
        // A pooler's connections are from before.
        execute(
                superuser,
                "select pg_terminate_backend(pid, 10000) from pg_stat_activity where usename = 'postrider' and datname = current_database()");

        assertThat(heldUp(
                        superuser,
                        "postrider.endpoint",
                        () -> flyway(settings).load().migrate().migrationsExecuted))
                .isPositive();

        execute(superuser, "insert into postrider.tenant values ('org_1', 'One', 'live', null, false, now(), now())");
        ByteArrayOutputStream backup = new ByteArrayOutputStream();
        long rows = heldUp(superuser, "postrider.message", () -> Backup.write(database, Instant.EPOCH, backup));

        execute(superuser, "delete from postrider.tenant");
        Restore restore = new Restore(new ByteArrayInputStream(backup.toByteArray()));
        assertThat(heldUp(superuser, "postrider.message", () -> restore.into(database)))
                .isEqualTo(rows);
        assertThat(query(superuser, "select name from postrider.tenant")).isEqualTo("One");
    }

    private static FluentConfiguration flyway(Settings settings) {
        FluentConfiguration flyway = Flyway.configure().schemas(Database.SCHEMA).callbacks(new SqlFunctions());
        new DatabaseWiring(settings).customize(flyway);
        return flyway;
    }

    private static <T> T heldUp(String superuser, String tables, Callable<T> work) throws Exception {
        FutureTask<T> task = new FutureTask<>(work);
        try (Connection holder = TestPostgres.connect(superuser)) {
            holder.setAutoCommit(false);
            Statements.text(holder, "lock table " + tables);
            new Thread(task).start();
            Eventually.holds(
                    () -> assertThat(task.isDone() || query(superuser, """
                    select exists (select from pg_stat_activity where usename = 'postrider' and state = 'active'
                                   and datname = current_database() and query_start < now() - interval '700ms')""").equals("t"))
                            .isTrue());
            if (task.isDone()) {
                throw new AssertionError("It did not wait, and gave " + task.get());
            }
        }
        return task.get();
    }
}

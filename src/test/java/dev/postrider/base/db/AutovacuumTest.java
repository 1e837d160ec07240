package dev.postrider.base.db;

import static dev.postrider.testing.TestPostgres.execute;
import static dev.postrider.testing.TestPostgres.query;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Eventually;
import dev.postrider.testing.Statements;
import dev.postrider.testing.TestPostgres;
import java.sql.Connection;
import java.util.concurrent.FutureTask;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What migrations do about autovacuum, which can be at a large table for hours. */
class AutovacuumTest {
    @AutoClose
    static final TestPostgres POSTGRES = new TestPostgres();

    private final String url = POSTGRES.createDatabase();

    @Test
    void itGivesWayToAMigration() throws Exception {
        migrateTo("26");
        execute(url, """
                alter table postrider.message set (autovacuum_vacuum_cost_delay = 100, autovacuum_vacuum_cost_limit = 1);
                insert into postrider.message (app_id, id, created_at, event_type, is_json_object)
                select 'app', n, now(), 'a', true from generate_series(1, 50000) n""");
        awaitLock("message", "granted");

        FutureTask<Integer> migration = startMigrationTo(27);

        Eventually.holds(() -> assertThat(migration).isDone());
        assertThat(migration.get()).isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "endpoint_queue, 9",
        "outbox_signal, 10",
        "outbox, 11",
        "outbox, 13",
        "delivery, 14",
        "endpoint, 15",
        "task, 19",
        "endpoint, 20",
        "endpoint, 21",
        "endpoint, 22",
        "application, 23",
        "outbox, 26",
        "attempt, 28"
    })
    void theOthersOnLargeTablesAlsoWaitForItsLockFirst(String table, int version) throws Exception {
        migrateTo(String.valueOf(version - 1));
        FutureTask<Integer> migration;
        try (Connection vacuum = TestPostgres.connect(url)) {
            vacuum.setAutoCommit(false);
            Statements.text(vacuum, "lock table postrider.%s in share update exclusive mode".formatted(table));

            migration = startMigrationTo(version);

            awaitLock(table, "not granted and waitstart < now() - interval '200ms'");
        }
        assertThat(migration.get()).isOne();
    }

    @Test
    void itIsQuickenedOnHistoryButWhereAnOperatorHasSetItsPace() {
        migrateTo("7");
        execute(url, """
                alter table postrider.attempt set (autovacuum_vacuum_cost_limit = 300);
                alter table postrider.delivery set (autovacuum_vacuum_cost_delay = 10);
                alter table postrider.message set (fillfactor = 90)""");

        migrateTo("latest");

        assertThat(optionsOf("success")).isEqualTo("{autovacuum_vacuum_cost_limit=2000}");
        assertThat(optionsOf("message")).isEqualTo("{fillfactor=90,autovacuum_vacuum_cost_limit=2000}");
        assertThat(optionsOf("attempt")).isEqualTo("{autovacuum_vacuum_cost_limit=300}");
        assertThat(optionsOf("delivery")).isEqualTo("{autovacuum_vacuum_cost_delay=10}");
    }

    @Test
    void aServerOnWhichItIsAsQuickKeepsItsOwnPace() {
        String name = url.replaceFirst(".*/", "");
        // It stands for autovacuum's own limit, which is not set.
        execute(POSTGRES.superuserUrl(), "alter database %s set vacuum_cost_limit = 3000".formatted(name));

        migrateTo("latest");

        assertThat(optionsOf("message")).isNull();
    }

    private void awaitLock(String table, String condition) {
        Eventually.holds(
                () -> assertThat(query(url, """
                select count(*) from pg_locks, pg_database d
                where database = d.oid and datname = current_database() and relation = 'postrider.%s'::regclass
                  and mode = 'ShareUpdateExclusiveLock' and %s""".formatted(table, condition))).isEqualTo("1"));
    }

    private FutureTask<Integer> startMigrationTo(int version) {
        FutureTask<Integer> migration = new FutureTask<>(() -> migrateTo(String.valueOf(version)));
        new Thread(migration).start();
        return migration;
    }

    private String optionsOf(String table) {
        return query(url, "select reloptions from pg_class where oid = 'postrider.%s'::regclass".formatted(table));
    }

    private int migrateTo(String version) {
        return Flyway.configure()
                .dataSource(TestPostgres.settings(url, false).database().withoutSocketTimeout())
                .schemas("postrider")
                .target(version)
                .load()
                .migrate()
                .migrationsExecuted;
    }
}

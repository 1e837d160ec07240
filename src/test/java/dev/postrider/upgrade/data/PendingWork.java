package dev.postrider.upgrade.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Eventually;
import dev.postrider.testing.TestPostgres;
import java.time.Instant;

/** Asks the database, since only it can show that nothing more is going to be sent. */
record PendingWork(String databaseUrl) {
    void awaitNoneDueAt(Instant now) {
        awaitNone("not blocked and due_at <= '" + now + "'");
    }

    void awaitNone() {
        awaitNone("true");
    }

    /** Usage shows only what has been folded, which every node does. */
    void awaitTalliesFolded() {
        Eventually.holds(() -> assertThat(TestPostgres.query(databaseUrl, "select count(*) from postrider.tally_log"))
                .isEqualTo("0"));
    }

    private void awaitNone(String outboxCondition) {
        String query = """
                select string_agg(work, ', ') from (
                    select message_id || ' to ' || endpoint_id from postrider.outbox where %s
                    union all select 'a signal' from postrider.outbox_signal
                    union all select id from postrider.task where status = 'running') pending (work)""".formatted(outboxCondition);
        Eventually.holds(() -> assertThat(TestPostgres.query(databaseUrl, query))
                .as("pending work")
                .isNull());
    }
}

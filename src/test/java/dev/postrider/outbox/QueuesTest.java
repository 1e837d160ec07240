package dev.postrider.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class QueuesTest extends ApiTest {
    @Inject
    Queues queues;

    @Test
    void aQueueThatIsSentToTheBackStaysDueAndALaterOneKeepsItsTime() {
        List<String> ids = Stream.generate(() -> TestTenant.idOf(tenant.endpoint(app, receiver)))
                .limit(2)
                .toList();
        Instant start = clock.instant();
        Instant later = start.plus(Duration.ofDays(1));

        // In one transaction, so that the server's own worker cannot adopt them.
        sql.inTransaction(() -> {
            String add =
                    "insert into postrider.endpoint_queue (endpoint_id, due_at) values (?, ?) on conflict (endpoint_id) do update set due_at = excluded.due_at, owner = null";
            sql.execute(add, ids.get(0), start.minus(Duration.ofDays(1)));
            sql.execute(add, ids.get(1), later);

            queues.sendToBack(ids);

            assertThat(dueAt(ids.get(0))).isBetween(start, clock.instant());
            assertThat(dueAt(ids.get(1))).isEqualTo(later);
        });
    }

    private Instant dueAt(String id) {
        return sql.first(
                        "select due_at from postrider.endpoint_queue where endpoint_id = ?",
                        row -> row.instant("due_at"),
                        id)
                .orElseThrow();
    }
}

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
    void dueQueuesAreBroughtForwardInTurnAndALaterOneKeepsItsTime() {
        List<String> ids = Stream.generate(() -> TestTenant.idOf(tenant.endpoint(app, receiver)))
                .limit(4)
                .sorted()
                .toList();
        Instant yesterday = clock.instant().minus(Duration.ofDays(1));
        Instant tomorrow = clock.instant().plus(Duration.ofDays(1));

        // In one transaction, so that the server's own worker cannot adopt them.
        sql.inTransaction(() -> {
            ids.forEach(id -> sql.execute("""
                    insert into postrider.endpoint_queue (endpoint_id, due_at) values (?, ?)
                    on conflict (endpoint_id) do update set due_at = excluded.due_at, owner = null""", id, id.equals(ids.get(1)) ? tomorrow : yesterday));

            assertThat(queues.bringForward(ids.get(0), 1)).isEqualTo(ids.get(2));
            assertThat(dueAt(ids.get(3))).isEqualTo(yesterday);
            clock.advance(Duration.ofSeconds(1));
            assertThat(queues.bringForward(ids.get(0), 1000)).isEmpty();

            assertThat(dueAt(ids.get(0))).isEqualTo(yesterday);
            assertThat(dueAt(ids.get(1))).isEqualTo(tomorrow);
            assertThat(dueAt(ids.get(3))).isStrictlyBetween(dueAt(ids.get(2)), yesterday);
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

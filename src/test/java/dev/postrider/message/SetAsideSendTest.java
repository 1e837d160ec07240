package dev.postrider.message;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.db.DatabaseHealth;
import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.base.share.Account;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.TakenTurns;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** A large message needs a turn for a connection, which a small one does not. */
@QuarkusTest
class SetAsideSendTest extends ApiTest {
    private static final String LARGE = "{'eventType': 'a', 'payload': {'a': '%s'}}".formatted("a".repeat(200_000));

    @Inject
    DatabaseTurns turns;

    @Inject
    Event<DatabaseHealth.Lost> losses;

    @Test
    void itDoesNotWaitForItsTenantsSlowRequests() {
        try (TakenTurns taken = new TakenTurns(turns, settings, i -> new Account(tenant.id(), "key " + i))) {
            CompletableFuture<Integer> status = sendLarge();

            Eventually.holds(() -> assertThat(status).isCompletedWithValue(202));
        }
    }

    @Test
    void itIsRefusedWithoutItsTurnWhenTheDatabaseIsLost() {
        try (TakenTurns taken = new TakenTurns(turns, settings, i -> new Account("tenant " + i, "key"))) {
            CompletableFuture<Integer> status = sendLarge();

            Eventually.holds(() -> {
                losses.fire(new DatabaseHealth.Lost());
                assertThat(status).isCompletedWithValue(503);
            });
        }
        assertThat(sendLarge().join()).isEqualTo(202);
        assertThat(api.list(app + "/msg")).hasSize(1);
    }

    private CompletableFuture<Integer> sendLarge() {
        return CompletableFuture.supplyAsync(() -> api.post(app + "/msg", LARGE).status());
    }
}

package dev.postrider.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.outbox.Queues;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Seed;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ExpiredLeasesTest extends ApiTest {
    @Inject
    Queues queues;

    private String endpoint;

    @BeforeEach
    void addEndpoint() {
        endpoint = tenant.endpoint(app, receiver);
    }

    @Test
    void aLeaseThatHasJustEndedIsFreedByEveryLook() {
        withLeaseThatEnded("1 second", leases -> {
            assertThat(leases.free(1)).isTrue();
            assertThat(isLeased()).isFalse();
        });
    }

    @Test
    void anOldOneIsFreedByTheNextThoroughLook() {
        withLeaseThatEnded("1 day", leases -> {
            leases.free(1);
            assertThat(isLeased()).isTrue();

            leases.free(ExpiredLeases.THOROUGH_EVERY);
            assertThat(isLeased()).isFalse();
        });
    }

    @Test
    void theFirstLookAfterAnOutageIsThorough() {
        withLeaseThatEnded("1 day", leases -> {
            leases.beThoroughNext(1);
            leases.free(2);
            assertThat(isLeased()).isFalse();
        });
    }

    /** In one transaction, so that the server's own worker cannot free it first. */
    private void withLeaseThatEnded(String ago, Consumer<ExpiredLeases> check) {
        ExpiredLeases leases = new ExpiredLeases(queues, 0);
        Eventually.holds(() -> assertThat(leases.free(0)).isFalse());
        sql.inTransaction(() -> {
            Seed.backlog(sql::execute, endpoint, 1, clock.instant());
            sql.execute(
                    "update postrider.outbox set lease_id = 1, leased_until = now() - ?::interval where endpoint_id = ?",
                    ago,
                    TestTenant.idOf(endpoint));
            check.accept(leases);
        });
        receiver.awaitRequests(1);
    }

    private boolean isLeased() {
        return sql.anyRow(
                "select from postrider.outbox where endpoint_id = ? and lease_id is not null",
                TestTenant.idOf(endpoint));
    }
}

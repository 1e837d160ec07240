package dev.postrider.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.share.Account;
import dev.postrider.outbox.Lease;
import dev.postrider.testing.Eventually;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class UnstoredResultsTest {
    private final UnstoredResults unstored = new UnstoredResults(10, Duration.ofHours(1));

    @Test
    void onlyTheTenantThatHasMostIsHeldBackUntilEnoughIsStored() {
        results("busy", 12).forEach(unstored::add);
        results("quiet", 2).forEach(unstored::add);

        CompletableFuture<Void> busy = unstored.caughtUp("busy");
        assertThat(unstored.caughtUp("quiet")).isDone();
        assertThat(unstored.caughtUp("new")).isDone();

        unstored.remove(results("busy", 3));
        assertThat(busy).isNotDone();
        unstored.remove(results("busy", 1));
        assertThat(busy).isDone();
        assertThat(unstored.declined()).isEqualTo(10);
    }

    @Test
    void tenantsWithEqualPartsAreAllHeldBack() {
        List<String> tenants = List.of("a", "b", "c");
        tenants.forEach(tenant -> results(tenant, 4).forEach(unstored::add));

        assertThat(tenants)
                .allSatisfy(tenant -> assertThat(unstored.caughtUp(tenant)).isNotDone());
    }

    @Test
    void aPauseEndsEvenIfNothingIsStored() {
        UnstoredResults stuck = new UnstoredResults(0, Duration.ofMillis(1));
        results("busy", 1).forEach(stuck::add);

        CompletableFuture<Void> first = stuck.caughtUp("busy");

        Eventually.holds(() -> assertThat(first).isCompleted());
        assertThat(stuck.caughtUp("busy")).isNotSameAs(first);
    }

    private static List<Result> results(String tenant, int count) {
        Lease lease = new Lease("app", "endpoint", "message", 0, 1, 0, 2, false, false, Instant.EPOCH);
        return Collections.nCopies(count, new Result.Declined(lease, new Account(tenant, "app")));
    }
}

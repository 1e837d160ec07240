package dev.postrider.base.compute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.base.share.Account;
import dev.postrider.testing.Eventually;
import io.vertx.core.Future;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ComputePoolTest {
    private final ComputePool pool = new ComputePool(3);
    private final CountDownLatch release = new CountDownLatch(1);
    private final AtomicInteger stuck = new AtomicInteger();

    @AfterEach
    void releaseAll() {
        release.countDown();
    }

    @Test
    void aStuckEndpointLeavesRoomForTheOthersOfItsTenant() throws Exception {
        IntStream.range(0, 10).forEach(i -> stick("a", "stuck"));

        assertThat(result(run("a", "other", () -> "done"))).isEqualTo("done");
        Eventually.holds(() -> assertThat(stuck).hasValue(1));
    }

    @Test
    void aTenantWithManyStuckEndpointsLeavesRoomForOtherTenants() throws Exception {
        IntStream.range(0, 10).forEach(i -> stick("a", "stuck-" + i));

        assertThat(result(run("b", "other", () -> "done"))).isEqualTo("done");
        Eventually.holds(() -> assertThat(stuck).hasValue(2));
    }

    @Test
    void slowEndpointsOfManyTenantsLeaveRoomForQuickOnes() throws Exception {
        List<String> slow = List.of("a", "b", "c", "d");
        for (String tenant : slow) {
            result(run(tenant, tenant, () -> release.await(30, TimeUnit.MILLISECONDS)));
        }
        slow.forEach(tenant -> stick(tenant, tenant));

        assertThat(result(run("e", "quick", () -> "done"))).isEqualTo("done");
        Eventually.holds(() -> assertThat(stuck).hasValue(2));
    }

    @Test
    void whatWasQueuedBeforeItsCodeProvedSlowMakesWayForItsApplicationsOtherCode() throws Exception {
        Account account = new Account("a", "app");
        CountDownLatch queued = new CountDownLatch(1);
        pool.run(account, "slow", () -> queued.await(1, TimeUnit.MINUTES) && release.await(30, TimeUnit.MILLISECONDS));
        IntStream.range(0, 10).forEach(i -> pool.run(account, "slow", () -> release.await(1, TimeUnit.MINUTES)));
        Future<String> other = pool.run(account, "quick", () -> "done");
        queued.countDown();

        assertThat(result(other)).isEqualTo("done");
    }

    @Test
    void whatWaitedRunsInOrderOnceThereIsRoom() throws Exception {
        stick("a", "one");
        List<Integer> ran = new CopyOnWriteArrayList<>();
        List<Future<Boolean>> waiting = IntStream.range(0, 5)
                .mapToObj(i -> run("a", "one", () -> ran.add(i)))
                .toList();

        release.countDown();

        result(Future.all(waiting));
        assertThat(ran).containsExactly(0, 1, 2, 3, 4);
    }

    @Test
    void workPastItsDeadlineTakesAFreeTurnButWaitsForNone() throws Exception {
        Account account = new Account("a", "app");
        long past = System.nanoTime();
        assertThat(result(pool.runBy(past, account, "slow", () -> release.await(30, TimeUnit.MILLISECONDS))))
                .isFalse();
        List<String> sources = List.of("slow", "quick");
        sources.forEach(source -> pool.run(account, source, () -> release.await(1, TimeUnit.MINUTES)));

        for (String source : sources) {
            assertThatThrownBy(() -> result(pool.runBy(past, account, source, () -> "done")))
                    .hasCauseInstanceOf(RejectedExecutionException.class);
        }
    }

    @Test
    void aTaskThatThrowsFailsItsFutureAndFreesItsThread() throws Exception {
        Future<String> failing = run("a", "one", () -> {
            throw new StackOverflowError();
        });

        assertThatThrownBy(() -> result(failing)).hasCauseInstanceOf(StackOverflowError.class);
        assertThat(result(run("a", "one", () -> "done"))).isEqualTo("done");
    }

    /** Each endpoint is its application's only one. */
    private <T> Future<T> run(String tenant, String endpoint, Callable<T> work) {
        return pool.run(new Account(tenant, endpoint), endpoint, work);
    }

    private void stick(String tenant, String endpoint) {
        run(tenant, endpoint, () -> {
            stuck.incrementAndGet();
            return release.await(1, TimeUnit.MINUTES);
        });
    }

    private static <T> T result(Future<T> future) throws Exception {
        return future.toCompletionStage().toCompletableFuture().get(20, TimeUnit.SECONDS);
    }
}

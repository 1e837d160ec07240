package dev.postrider.base.db;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.share.Account;
import dev.postrider.testing.Eventually;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BatcherTest {
    private static final Duration FOR_EVER = Duration.ofHours(1);

    private final List<List<Integer>> batches = new CopyOnWriteArrayList<>();
    private final Semaphore commits = new Semaphore(0);
    private final Batcher<Integer> batcher = new Batcher<>("test", 4, item -> 1, batch -> {
        batches.add(batch);
        commits.acquireUninterruptibly();
    });

    @BeforeEach
    void holdTheFirstCommitWithTwoItemsBehindIt() {
        batcher.start();
        batcher.add(1);
        Eventually.holds(() -> assertThat(batches).hasSize(1));
        batcher.add(2);
        batcher.add(3);
    }

    @AfterEach
    void stop() {
        commits.release(10);
        batcher.close(FOR_EVER);
    }

    @Test
    void whatArrivesDuringACommitSharesTheNext() {
        commits.release();

        Eventually.holds(() -> assertThat(batches).containsExactly(List.of(1), List.of(2, 3)));
    }

    @Test
    void aLateAccountsItemGoesBeforeAnothersBacklog() {
        List.of(4, 5, 6, 7).forEach(batcher::add);
        batcher.add(new Account("late", "app"), 8, 0);

        commits.release(2);

        Eventually.holds(() -> assertThat(batches).containsExactly(List.of(1), List.of(2, 8, 3, 4), List.of(5, 6, 7)));
    }

    @Test
    void equalItemsAreAllWritten() {
        batcher.add(3);

        commits.release();

        Eventually.holds(() -> assertThat(batches).containsExactly(List.of(1), List.of(2, 3, 3)));
    }

    @Test
    void whatIsRemovedIsNotWritten() {
        assertThat(batcher.removeWaiting()).containsExactly(2, 3);
        assertThat(batcher.size()).isEqualTo(1);
        batcher.add(4);

        commits.release();

        Eventually.holds(() -> assertThat(batches).containsExactly(List.of(1), List.of(4)));
    }
}

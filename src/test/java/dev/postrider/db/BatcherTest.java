package dev.postrider.db;

import static org.assertj.core.api.Assertions.assertThat;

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
    private final Batcher<Integer> batcher = new Batcher<>("test", item -> 0, batch -> {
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
    void aProducerIsHeldBackUntilEnoughIsWritten() {
        Thread producer = new Thread(() -> batcher.awaitSizeOfAtMost(2, FOR_EVER));
        producer.start();
        Eventually.holds(() -> assertThat(producer.getState()).isEqualTo(Thread.State.TIMED_WAITING));

        commits.release();

        Eventually.holds(() -> assertThat(producer.isAlive()).isFalse());
        assertThat(batcher.size()).isEqualTo(2);
    }

    @Test
    void aProducerGoesOnWhenItsPatienceEnds() {
        batcher.awaitSizeOfAtMost(0, Duration.ofMillis(1));

        assertThat(batcher.size()).isEqualTo(3);
    }
}

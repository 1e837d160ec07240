package dev.postrider.base.share;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Eventually;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TurnsTest {
    private final List<String> started = new ArrayList<>();
    private final Queue<Promise<Void>> underWay = new ArrayDeque<>();

    @Test
    void tenantsTakeTurnsAndSoDoTheMembersOfEach() {
        Turns turns = new Turns(1, new Share(1, 1));
        List.of("x00", "a10", "a11", "a12", "a20", "b10", "b11").forEach(name -> ask(turns, name));

        while (!underWay.isEmpty()) {
            underWay.remove().complete();
        }

        assertThat(started).containsExactly("x00", "a10", "b10", "a20", "b11", "a11", "a12");
    }

    @Test
    void workThatNeverEndsLeavesTurnsForItsTenantAndForOthers() {
        Turns turns = new Turns(12, new Share(0.5, 0.75));
        IntStream.range(0, 600).forEach(i -> ask(turns, "a1" + i));
        ask(turns, "a20");
        ask(turns, "b10");

        assertThat(started).containsExactly("a10", "a11", "a12", "a13", "a20", "b10");
    }

    @Test
    void workThatThrowsEndsItsTurn() {
        Turns turns = new Turns(1, new Share(1, 1));
        Future<Void> failed = turns.during(new Account("a", "1"), () -> {
            throw new IllegalStateException("broken");
        });
        ask(turns, "a10");

        assertThat(failed.cause()).hasMessage("broken");
        assertThat(started).containsExactly("a10");
    }

    @Test
    void whoRunsOutOfPatienceIsRefusedAndNeverStarted() {
        Turns turns = new Turns(1, new Share(1, 1));
        ask(turns, "a10");
        Future<Boolean> impatient =
                turns.during(new Account("b", "1"), Duration.ZERO, () -> Future.succeededFuture(started.add("b10")));
        ask(turns, "c10");

        Eventually.holds(() -> assertThat(impatient.cause()).isInstanceOf(RejectedExecutionException.class));
        underWay.remove().complete();
        assertThat(started).containsExactly("a10", "c10");
    }

    @Test
    void closingRefusesWhatWaitsAndSaysWhetherAllHasEnded() throws InterruptedException {
        Turns turns = new Turns(1, new Share(1, 1));
        ask(turns, "a10");
        Future<Void> waiting = ask(turns, "a11");

        assertThat(turns.close(Duration.ZERO)).isFalse();
        assertThat(waiting.cause()).isInstanceOf(RejectedExecutionException.class);

        underWay.remove().complete();
        assertThat(turns.close(Duration.ZERO)).isTrue();
        assertThat(ask(turns, "a12").cause()).isInstanceOf(RejectedExecutionException.class);
        assertThat(started).containsExactly("a10");
    }

    /** A name's first character is the tenant, and its second the member. */
    private Future<Void> ask(Turns turns, String name) {
        return turns.during(new Account(name.substring(0, 1), name.substring(1, 2)), () -> {
            Promise<Void> end = Promise.promise();
            started.add(name);
            underWay.add(end);
            return end.future();
        });
    }
}

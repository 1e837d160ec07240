package dev.postrider.base.share;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RotationTest {
    private final Rotation<Integer> waiting = new Rotation<>();

    @Test
    void anItemThatRefusesIsNotAskedAgainForEachThatIsTaken() {
        IntStream.range(0, 100).forEach(item -> waiting.add(new Account("tenant", "member " + item / 20), item));
        List<Integer> offered = new ArrayList<>();

        waiting.serve(account -> true, item -> offered.add(item) && item >= 50);

        assertThat(offered).hasSize(100).doesNotHaveDuplicates();
        assertThat(waiting.stream()).hasSize(50).allMatch(item -> item < 50);
    }

    @Test
    void aServingLooksOnlyAtTheMembersThatItReaches() {
        IntStream.range(0, 100_000).forEach(item -> waiting.add(new Account("tenant", "member " + item), item));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        List<Integer> taken = new ArrayList<>();

        long before = threads.getCurrentThreadAllocatedBytes();
        waiting.serve(account -> taken.isEmpty(), taken::add);

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(1 << 20);
        assertThat(taken).containsExactly(0);
    }

    @Test
    void theNextServingGoesOnWithThoseWhoseTurnDidNotCome() {
        List.of(1, 2).forEach(item -> waiting.add(new Account("a", "first"), item));
        List.of(3, 4).forEach(item -> waiting.add(new Account("a", "second"), item));
        List.of(5, 6).forEach(item -> waiting.add(new Account("b", "only"), item));
        List<Integer> taken = new ArrayList<>();

        for (int room : List.of(1, 2, 3, 6)) {
            waiting.serve(account -> taken.size() < room, taken::add);
        }

        assertThat(taken).containsExactly(1, 5, 3, 6, 2, 4);
        assertThat(waiting.isEmpty()).isTrue();
    }
}

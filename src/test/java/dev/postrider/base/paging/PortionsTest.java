package dev.postrider.base.paging;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PortionsTest {
    private static final List<Integer> KIB = List.of(500, 12, 1, 900, 0, 300, 300);

    @Test
    void aPortionStaysWithinItsSizeUnlessItIsOneRow() {
        assertThat(Portions.of(KIB, size -> size << 10))
                .containsExactly(List.of(500, 12), List.of(1), List.of(900), List.of(0, 300), List.of(300));
        assertThat(Portions.of(List.<Integer>of(), size -> size)).isEmpty();
    }

    @Test
    void theRowThatReachesASizeIsTheLast() {
        assertThat(Portions.reaching(1, KIB, size -> size)).containsExactly(500);
        assertThat(Portions.reaching(512, KIB, size -> size)).containsExactly(500, 12);
        assertThat(Portions.reaching(9000, KIB, size -> size)).isEqualTo(KIB);
    }
}

package dev.postrider.tenancy.task;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResultRowsTest {
    @Test
    void stopsForGoodAtAMegabyte() {
        ResultRows rows = ResultRows.NONE.plus(Collections.nCopies(3, "x".repeat(300_000)));
        assertThat(rows.truncated()).isFalse();

        ResultRows full = rows.plus(List.of("x".repeat(300_000))).plus(List.of("small"));

        assertThat(full.truncated()).isTrue();
        assertThat(full.rows()).isEqualTo(rows.rows());
    }
}

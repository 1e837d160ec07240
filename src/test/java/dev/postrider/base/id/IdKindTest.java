package dev.postrider.base.id;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IdKindTest {
    private static final Instant NOW = Instant.parse("2026-01-31T09:00:00.250Z");

    @Test
    void anIdIsAKsuidOfItsSecond() {
        String id = IdKind.MESSAGE.next(NOW);

        BigInteger value = BigInteger.ZERO;
        for (char digit : id.substring("msg_".length()).toCharArray()) {
            value = value.multiply(BigInteger.valueOf(62))
                    .add(BigInteger.valueOf(
                            "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz".indexOf(digit)));
        }
        assertThat(id).matches("msg_[0-9A-Za-z]{27}");
        assertThat(value.shiftRight(128).longValue() + 1_400_000_000L).isEqualTo(NOW.getEpochSecond());
    }

    @Test
    void idsSortByMillisecondBetweenTheirBoundaries() {
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            Instant time = NOW.plusMillis(random.nextLong(4_000_000_000_000L / 2));

            assertThat(List.of(
                            IdKind.MESSAGE.boundary(time),
                            IdKind.MESSAGE.next(time),
                            IdKind.MESSAGE.boundary(time.plusNanos(1))))
                    .isSorted()
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void boundariesOutsideTheRangeOfIdsStillSort() {
        assertThat(List.of(
                        IdKind.MESSAGE.boundary(Instant.MIN),
                        IdKind.MESSAGE.next(NOW),
                        IdKind.MESSAGE.boundary(Instant.MAX)))
                .isSorted();
    }
}

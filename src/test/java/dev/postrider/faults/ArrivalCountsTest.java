package dev.postrider.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.faults.ArrivalCounts.Receipt;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The tests of faults and upgrades are only as good as their counting. */
class ArrivalCountsTest {
    private final ArrivalCounts arrivals = new ArrivalCounts("shop", "bank");

    @BeforeEach
    void acceptThreeMessagesInTwoLines() {
        arrivals.accept("a1", "a");
        arrivals.accept("b1", "b");
        arrivals.accept("a2", "a");
        receive("bank", "a1", "b1", "a2");
    }

    @Test
    void findsNothingWhenEachArrivesOnceAndInItsOwnLinesOrder() {
        receive("shop", "b1", "a1", "a2");

        assertThat(arrivals.lost()).isEmpty();
        assertThat(arrivals.doubled()).isEmpty();
        assertThat(arrivals.overtaken("shop")).isEmpty();
    }

    @Test
    void findsALossAndARepeatThoughTheTotalIsRight() {
        receive("shop", "a1", "a1", "a2");

        assertThat(arrivals.lost()).containsExactly(new Receipt("shop", "b1"));
        assertThat(arrivals.doubled()).containsExactly(new Receipt("shop", "a1"));
    }

    @Test
    void findsAMessageThatWasStoredTwiceUnderTwoIds() {
        receive("shop", "a1", "b1", "a2", "copy");

        assertThat(arrivals.doubled()).containsExactly(new Receipt("shop", "copy"));
    }

    @Test
    void findsAMessageThatWasOvertaken() {
        receive("shop", "a2", "b1", "a1");

        assertThat(arrivals.overtaken("shop")).containsExactly(new Receipt("shop", "a1"));
        assertThat(arrivals.overtaken("bank")).isEmpty();
    }

    private void receive(String receiver, String... messageIds) {
        Stream.of(messageIds).forEach(id -> arrivals.acknowledge(receiver, id));
    }
}

package dev.postrider.base.share;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HoldingsTest {
    private static final Share SHARE = new Share(0.8, 0.5);

    private final Holdings holdings = new Holdings(1000);

    @Test
    void eachGetsAPartOfWhatTheOthersLeave() {
        assertThat(takeAll("a", "1")).isEqualTo(400);
        assertThat(takeAll("a", "2")).isEqualTo(200);
        assertThat(takeAll("b", "1")).isEqualTo(160);
        assertThat(holdings.held()).isEqualTo(760);
    }

    @Test
    void noNumberOfMembersTakesMoreThanTheirTenantsPart() {
        assertThat(IntStream.range(0, 100)
                        .mapToLong(member -> takeAll("a", "m" + member))
                        .sum())
                .isEqualTo(800);
        assertThat(takeAll("b", "1")).isEqualTo(80);
    }

    @Test
    void whatIsGivenBackIsFreeAgain() {
        Account account = new Account("a", "1");
        holdings.take(account, 2000);
        assertThat(holdings.room(new Account("b", "1"), SHARE)).isZero();

        holdings.giveBack(account, 2000);
        assertThat(holdings.takeIfRoom(account, SHARE, 401)).isFalse();
        assertThat(holdings.takeIfRoom(account, SHARE, 400)).isTrue();
    }

    @Test
    void theLastUnitGoesToWhoeverHoldsNone() {
        Holdings two = new Holdings(2);
        assertThat(two.takeIfRoom(new Account("a", "1"), SHARE, 1)).isTrue();

        assertThat(two.room(new Account("a", "2"), SHARE)).isZero();
        assertThat(two.room(new Account("b", "1"), SHARE)).isOne();
    }

    private long takeAll(String tenant, String member) {
        long taken = 0;
        while (holdings.takeIfRoom(new Account(tenant, member), SHARE, 1)) {
            taken++;
        }
        return taken;
    }
}

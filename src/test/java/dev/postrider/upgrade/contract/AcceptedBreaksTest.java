package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class AcceptedBreaksTest {
    private final AcceptedBreaks accepted = AcceptedBreaks.parse("""
            # A comment.
            [settings] POSTRIDER_A: is gone
            Reason: it never had an effect.
            """);

    @Test
    void anEntryExcusesOnlyItsOwnBreak() {
        Breaks breaks = new Breaks();
        breaks.add("POSTRIDER_A", "is gone");
        breaks.add("POSTRIDER_B", "is gone");

        assertThat(accepted.objections(Contract.SETTINGS.prefix(), breaks.lines()))
                .containsExactly("[settings] POSTRIDER_B: is gone");
        assertThat(accepted.objections(Contract.CHART.prefix(), breaks.lines())).hasSize(2);
    }

    @Test
    void anEntryThatMatchesNothingFails() {
        assertThat(accepted.objections(Contract.SETTINGS.prefix(), new Breaks().lines()))
                .containsExactly("Accepted, but matches nothing: [settings] POSTRIDER_A: is gone");
    }

    @Test
    void anEntryNeedsAContractAndAReason() {
        assertThatThrownBy(() -> AcceptedBreaks.parse("[setings] A: is gone\nReason: x"))
                .hasMessageContaining("names no contract");
        assertThatThrownBy(() -> AcceptedBreaks.parse("[sql] a: is gone")).hasMessageContaining("has no reason");
        assertThatThrownBy(() -> AcceptedBreaks.parse("[sql] a: is gone\n[sql] b: is gone"))
                .hasMessageContaining("has no reason");
    }
}

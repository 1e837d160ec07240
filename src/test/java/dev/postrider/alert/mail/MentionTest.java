package dev.postrider.alert.mail;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MentionTest {
    @ParameterizedTest
    @CsvSource({
        "Acme Inc. (EU), Acme Inc. (EU)",
        "10.0.0.1, 10.0.0.1",
        "10.0.0.1/win, 10.0.0.1|/win",
        "https://a.test/x, https:|//a.|test/x",
        "tel:+1555, tel:|+1555",
        "me@a。test, me@|a。|test"
    })
    void noLinkSurvivesAndNothingLooksDifferent(String text, String joined) {
        assertThat(Mention.of(text)).isEqualTo(joined.replace('|', '\u2060'));
    }

    @Test
    void itIsOneShortLineInItsOwnDirection() {
        assertThat(Mention.of(" a\r\n\u2028b\u202ec ")).isEqualTo("a bc");
        assertThat(Mention.of("😀".repeat(61))).isEqualTo("😀".repeat(59) + "…");
    }
}

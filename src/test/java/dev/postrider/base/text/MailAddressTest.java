package dev.postrider.base.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MailAddressTest {
    @Test
    void theDomainBecomesLowerCaseAscii() {
        assertThat(MailAddress.parse("O'Neil+ops@Bücher.Example")).contains("O'Neil+ops@xn--bcher-kva.example");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "a",
                "@b.test",
                "a@",
                "a@b",
                "a@b.test.",
                "a@127.0.0.1",
                "a@[127.0.0.1]",
                "a..b@c.test",
                "a b@c.test",
                "a@b.test\n",
                "a@b.test\r\nBcc: c@d.test",
                "a@b.test, c@d.test",
                "A <a@b.test>",
                "\"a\"@b.test",
                "a%b.test@c.test",
                "=?x?q?a?=@b.test",
                "ü@b.test",
                "a@straße.test",
                "a@-b.test"
            })
    void anythingButOnePlainAddressIsRefused(String text) {
        assertThat(MailAddress.parse(text)).isEmpty();
    }

    @Test
    void theLengthsAreThoseOfSmtp() {
        assertThat(MailAddress.parse("a".repeat(64) + "@b.test")).isPresent();
        assertThat(MailAddress.parse("a".repeat(65) + "@b.test")).isEmpty();
        assertThat(MailAddress.parse("a@" + "b.".repeat(124) + "test")).isPresent();
        assertThat(MailAddress.parse("aa@" + "b.".repeat(124) + "test")).isEmpty();
    }
}

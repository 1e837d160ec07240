package dev.postrider.base.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.testing.TestDatabase;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MailSettingsTest {
    @ParameterizedTest
    @ValueSource(strings = {"smtp://relay", "smtps://me%40a.test:hunter2@mail.test:465", "smtp://[::1]:2525"})
    void theUrlIsKeptAndNeverPrinted(String url) {
        MailSettings mail = parse(url + "/", "Alerts@Hooks.TEST").mail().orElseThrow();
        assertThat(mail.server()).hasToString(url);
        assertThat(mail.from()).isEqualTo("Alerts@hooks.test");
        assertThat(mail.toString()).doesNotContain("hunter2");
    }

    @Test
    void withoutAServerThereIsNoMail() {
        assertThat(parse("", "alerts@hooks.test").mail()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "mail.test:587, a@b.test, SMTP_URL must be smtp://",
        "smtp://me@a.test:hunter2@mail.test, a@b.test, percent-encoded",
        "smtp://hunter2@mail.test, a@b.test, SMTP_URL must be",
        "smtp://mail.test/hunter2, a@b.test, SMTP_URL must be",
        "smtp://mail.test?password=hunter2, a@b.test, SMTP_URL must be",
        "smtp://mail.test, '', MAIL_FROM must be set when POSTRIDER_SMTP_URL is",
        "smtp://mail.test, Hooks <a@b.test>, MAIL_FROM must be a plain address"
    })
    void aBadValueIsNamedAndNotQuoted(String url, String from, String complaint) {
        assertThatThrownBy(() -> parse(url, from))
                .hasMessageContaining(complaint)
                .hasMessageNotContaining("hunter2");
    }

    private static Settings parse(String url, String from) {
        Variables none = name -> null;
        return Settings.parse(none.orElse(Map.of(
                Setting.DATABASE_URL,
                "postgres://localhost/postrider",
                Setting.ADMIN_TOKEN,
                TestDatabase.ADMIN_TOKEN,
                Setting.ENCRYPTION_KEY,
                TestDatabase.ENCRYPTION_KEY,
                Setting.SMTP_URL,
                url,
                Setting.MAIL_FROM,
                from)));
    }
}

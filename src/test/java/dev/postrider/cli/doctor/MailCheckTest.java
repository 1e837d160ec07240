package dev.postrider.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.Variables;
import dev.postrider.testing.Certificates;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.TestDatabase;
import dev.postrider.wire.mail.ScriptedSmtp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MailCheckTest {
    @AutoClose
    private final ScriptedSmtp smtp = new ScriptedSmtp();

    private final Map<Setting, String> given = new HashMap<>(Map.of(
            Setting.DATABASE_URL,
            "postgres://localhost/postrider",
            Setting.ADMIN_TOKEN,
            TestDatabase.ADMIN_TOKEN,
            Setting.ENCRYPTION_KEY,
            TestDatabase.ENCRYPTION_KEY,
            Setting.MAIL_FROM,
            "alerts@hooks.test",
            Setting.SMTP_URL,
            "smtp://user:mail-password@" + smtp.address()));

    @Test
    void eachFaultSaysWhatToDoUntilItLogsInAndSendsNothing(@TempDir Path folder) throws IOException {
        assertThat(expect(Finding.Level.FAILED).remedy()).contains("smtps://");

        Certificates.Issued authority = Certificates.authority();
        smtp.withStartTls(authority.issue("127.0.0.1"))
                .answering("AUTH", "535 no")
                .answering("MAIL", "553 not yours");
        assertThat(expect(Finding.Level.FAILED).remedy()).contains("POSTRIDER_TRUSTED_CA_FILE");

        Path file = folder.resolve("ca.pem");
        given.put(Setting.TRUSTED_CA_FILE, file.toString());
        expect(Finding.Level.SKIPPED);
        Files.writeString(file, authority.certificatePem());
        assertThat(expect(Finding.Level.FAILED).remedy()).contains("user and password");

        smtp.answering("AUTH", "235 welcome");
        assertThat(expect(Finding.Level.FAILED).remedy()).contains("POSTRIDER_MAIL_FROM");

        smtp.answering("MAIL", "250 fine");
        assertThat(expect(Finding.Level.OK).text()).endsWith("from alerts@hooks.test, with TLS and with a login.");
        assertThat(smtp.heard).noneMatch(line -> line.contains("RCPT") || line.contains("DATA"));
    }

    @Test
    void aServerThatIsDownFails() {
        given.put(Setting.SMTP_URL, "smtp://user:mail-password@127.0.0.1:" + Scratch.freePort());
        assertThat(expect(Finding.Level.FAILED).text()).endsWith("accepts no connection.");
    }

    @Test
    void plainTextIsFineOnlyOnThisMachine() {
        given.put(Setting.SMTP_URL, "smtp://" + smtp.address());
        assertThat(expect(Finding.Level.OK).text()).contains("without TLS");
        assertThat(MailCheck.ofWorking("It works.", false).remedy()).contains("STARTTLS");
    }

    private Finding expect(Finding.Level level) {
        Variables none = name -> null;
        Finding finding = MailCheck.finding(Settings.parse(none.orElse(given)), Duration.ofSeconds(60));
        assertThat(finding.level()).as("%s", finding).isEqualTo(level);
        assertThat(finding.toString()).doesNotContain("mail-password");
        return finding;
    }
}

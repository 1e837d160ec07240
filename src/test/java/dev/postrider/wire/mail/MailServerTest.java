package dev.postrider.wire.mail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.postrider.testing.Certificates;
import dev.postrider.testing.Scratch;
import jakarta.mail.Multipart;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.net.URI;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MailServerTest {
    private static final Certificates.Issued AUTHORITY = Certificates.authority();
    private static final Certificates.Issued IDENTITY = AUTHORITY.issue("127.0.0.1");
    private static final String LOGIN = "me%40shop.test:p+%C3%A4ss%3A@";

    @AutoClose
    private final ScriptedSmtp smtp = new ScriptedSmtp();

    private List<X509Certificate> trusted = List.of(AUTHORITY.certificate());
    private Duration patience = Duration.ofSeconds(60);

    @Test
    void aRealServerGetsBothPartsAndUsersTextStaysText() throws Exception {
        String hostile = "Zoë \"商店\" <x@evil.test>\r\nBcc: y@evil.test\r\n\r\nbody";
        String text = "Grüße\r\n.\r\nRCPT TO:<z@evil.test>\r\n" + "long ".repeat(400);
        GreenMail real = new GreenMail(new ServerSetup(Scratch.freePort(), "127.0.0.1", "smtp"));
        real.start();
        try (MailConnection connection =
                connect("smtp://127.0.0.1:" + real.getSmtp().getPort())) {
            connection.send(mail(hostile, hostile, text));
            connection.send(mail("=?UTF-8?B?QmFuaw==?=", "=?UTF-8?Q?a=0D=0Ab?=", "Second"));

            MimeMessage[] received = real.getReceivedMessages();
            assertThat(received).hasSize(2);
            MimeMessage first = received[0];
            String oneLine = "Zoë \"商店\" <x@evil.test> Bcc: y@evil.test body";
            assertThat(first.getSubject()).isEqualTo(oneLine);
            assertThat(first.getFrom()).singleElement().isInstanceOfSatisfying(InternetAddress.class, from -> {
                assertThat(from.getAddress()).isEqualTo("alerts@hooks.test");
                assertThat(from.getPersonal()).isEqualTo(oneLine);
            });
            assertThat(first.getAllRecipients()).containsExactly(new InternetAddress("reader@shop.test"));
            assertThat(first.getMessageID()).isEqualTo("<m1@hooks.test>");
            assertThat(first.getHeader("List-Unsubscribe")).containsExactly("<https://hooks.test/u/1>");
            assertThat(first.getHeader("List-Unsubscribe-Post")).containsExactly("List-Unsubscribe=One-Click");
            Multipart parts = (Multipart) first.getContent();
            assertThat(parts.getContentType()).startsWith("multipart/alternative");
            assertThat(parts.getBodyPart(0).getContent()).isEqualTo(text);
            assertThat(parts.getBodyPart(1).getContentType()).isEqualTo("text/html; charset=UTF-8");
            assertThat(received[1].getSubject()).isEqualTo("= ?UTF-8?Q?a=0D=0Ab?=");
            assertThat(((InternetAddress) received[1].getFrom()[0]).getPersonal())
                    .contains("QmFuaw");
        } finally {
            real.stop();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"smtp", "smtps"})
    void thePasswordAndTheMailGoOnlyOverTls(String scheme) throws MailFailure {
        encrypt(scheme, IDENTITY);
        try (MailConnection connection = connect(scheme + "://" + LOGIN + smtp.address())) {
            connection.send(mail("Acme", "Hello", "Text"));
        }

        assertThat(smtp.heard)
                .filteredOn(line -> line.startsWith("tls AUTH PLAIN "))
                .map(line -> new String(Base64.getDecoder().decode(line.substring(15)), UTF_8))
                .singleElement()
                .asString()
                .endsWith("\0me@shop.test\0p+äss:");
        assertThat(smtp.heard)
                .contains("tls MAIL FROM:<alerts@hooks.test>", "tls .")
                .filteredOn(line -> line.startsWith("plain"))
                .isSubsetOf("plain EHLO hooks.test", "plain STARTTLS");
    }

    @Test
    void withoutALoginTlsIsUsedIfItIsOffered() throws MailFailure {
        try (MailConnection connection = connect("smtp://" + smtp.address())) {
            assertThat(connection.isEncrypted()).isFalse();
        }
        smtp.withStartTls(IDENTITY);
        try (MailConnection connection = connect("smtp://" + smtp.address())) {
            assertThat(connection.isEncrypted()).isTrue();
        }
    }

    @Test
    void aServerWithoutTlsNeverHearsThePassword() {
        assertThat(failure("smtp://" + LOGIN).fault()).isEqualTo(MailFault.NO_STARTTLS);
        assertThat(failure("smtps://" + LOGIN).fault()).isEqualTo(MailFault.TLS);
        smtp.withStartTls(IDENTITY).answering("STARTTLS", "454 not now");
        assertThat(failure("smtp://" + LOGIN).fault()).isEqualTo(MailFault.TLS);
        assertThat(smtp.heard).noneMatch(line -> line.contains("AUTH"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"smtp", "smtps"})
    void theCertificateMustBeTrustedCurrentAndForTheHost(String scheme) {
        for (Certificates.Issued wrong : List.of(AUTHORITY.issue("other.test"), AUTHORITY.issueExpired("127.0.0.1"))) {
            encrypt(scheme, wrong);
            assertThat(failure(scheme + "://" + LOGIN).fault()).isEqualTo(MailFault.CERTIFICATE);
        }
        encrypt(scheme, IDENTITY);
        trusted = List.of();
        assertThat(failure(scheme + "://" + LOGIN).fault()).isEqualTo(MailFault.CERTIFICATE);
        assertThat(smtp.heard).noneMatch(line -> line.contains("AUTH"));
    }

    @Test
    void aRefusedLoginIsNotQuoted() {
        smtp.withTls(IDENTITY).answering("AUTH", "535 wrong: p+äss");
        assertThat(failure("smtps://" + LOGIN)).hasMessageEndingWith("refused the login (535).");
        for (String extensions : List.of("250 AUTH GSSAPI", "250 SIZE")) {
            smtp.answering("EHLO", "250-hello\r\n" + extensions);
            assertThat(failure("smtps://" + LOGIN).fault()).isEqualTo(MailFault.NO_LOGIN);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "GREETING, 554 go away, BROKE_OFF",
        "MAIL, 530 5.7.0 log in first, LOGIN_WANTED",
        "MAIL, 553 not yours, SENDER_REFUSED",
        "MAIL, 451 later, BROKE_OFF",
        "RCPT, 421 closing, BROKE_OFF",
        "RCPT, 450 4.2.0 greylisted, DEFERRED",
        "RCPT, 550 5.1.1 no such user, REJECTED",
        "RCPT, 554 5.7.1 relay access denied, FORBIDDEN",
        "., 452 disk full, DEFERRED",
        "., 554 spam, REJECTED"
    })
    void eachRefusalHasItsFault(String command, String answer, MailFault fault) {
        smtp.answering(command, answer);
        MailFailure failure = failure("smtp://");
        assertThat(failure.fault()).isEqualTo(fault);
        assertThat(failure).hasMessageContaining("(" + answer + ")");
    }

    @Test
    void aRefusedMailLeavesTheConnectionFitForTheNext() throws MailFailure {
        smtp.answering("RCPT", "550 no such user");
        try (MailConnection connection = connect("smtp://" + smtp.address())) {
            assertThatThrownBy(() -> connection.send(mail("Acme", "1", "1"))).hasMessageContaining("550");
            smtp.answering("RCPT", "250 fine");
            connection.send(mail("Acme", "2", "2"));
            smtp.answering(".", ScriptedSmtp.HANG_UP);
            assertThatThrownBy(() -> connection.send(mail("Acme", "3", "3"))).hasMessageEndingWith("broke it off.");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"GREETING", "."})
    void anAnswerThatNeverEndsIsGivenUp(String command) {
        patience = Duration.ofMillis(500);
        smtp.answering(command, ScriptedSmtp.TRICKLE);
        assertThat(failure("smtp://").fault()).isEqualTo(MailFault.SILENT);
    }

    private void encrypt(String scheme, Certificates.Issued identity) {
        if (scheme.equals("smtps")) {
            smtp.withTls(identity);
        } else {
            smtp.withStartTls(identity);
        }
    }

    private MailFailure failure(String beforeAddress) {
        return catchThrowableOfType(MailFailure.class, () -> {
            try (MailConnection connection = connect(beforeAddress + smtp.address())) {
                connection.send(mail("Acme", "Hello", "Text"));
            }
        });
    }

    private MailConnection connect(String url) throws MailFailure {
        return new MailServer(URI.create(url), "alerts@hooks.test", trusted, patience).connect();
    }

    private static Mail mail(String sender, String subject, String text) {
        return new Mail(
                "m1",
                Instant.EPOCH,
                sender,
                "reader@shop.test",
                subject,
                text,
                "<p>Grüße</p>",
                URI.create("https://hooks.test/u/1"));
    }
}

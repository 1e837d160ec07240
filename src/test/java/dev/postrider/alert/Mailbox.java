package dev.postrider.alert;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.postrider.alert.mail.MailSender;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.Variables;
import dev.postrider.portal.Visitor;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.TestDatabase;
import io.quarkus.test.junit.QuarkusMock;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.mail.MessagingException;
import jakarta.mail.Multipart;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A real mail server for the application in this process, which otherwise has none. Make it in a test, and close it. */
public final class Mailbox implements AutoCloseable {
    public record Received(String sender, String subject, String text, String html, String unsubscribe) {
        public List<String> links() {
            return Visitor.find(html, "(?:href|src)=\"([^\"]*)\"");
        }
    }

    private final GreenMail server = new GreenMail(new ServerSetup(Scratch.freePort(), "127.0.0.1", "smtp"));

    public Mailbox() {
        server.start();
        restore();
    }

    /** Has the application use another server, such as 127.0.0.1:2525. Given null, it has none. */
    public void divertTo(String address) {
        Variables none = name -> null;
        Settings settings = Settings.parse(none.orElse(Map.of(
                Setting.DATABASE_URL,
                "postgres://localhost/postrider",
                Setting.ADMIN_TOKEN,
                TestDatabase.ADMIN_TOKEN,
                Setting.ENCRYPTION_KEY,
                TestDatabase.ENCRYPTION_KEY,
                Setting.MAIL_FROM,
                "alerts@hooks.test",
                Setting.SMTP_URL,
                address == null ? "" : "smtp://" + address)));
        // Not while it is sending.
        synchronized (CDI.current().select(MailSender.class).get()) {
            QuarkusMock.installMockForType(new Smtp(settings), Smtp.class);
        }
    }

    public void restore() {
        divertTo("127.0.0.1:" + server.getSmtp().getPort());
    }

    /** Oldest first. */
    public List<Received> of(String address) {
        return server.findReceivedMessages(user -> user.getEmail().equals(address), message -> true)
                .map(Mailbox::read)
                .toList();
    }

    @Override
    public void close() {
        divertTo(null);
        server.stop();
    }

    private static Received read(MimeMessage message) {
        try {
            Multipart parts = (Multipart) message.getContent();
            return new Received(
                    ((InternetAddress) message.getFrom()[0]).getPersonal(),
                    message.getSubject(),
                    parts.getBodyPart(0).getContent().toString(),
                    parts.getBodyPart(1).getContent().toString(),
                    message.getHeader("List-Unsubscribe")[0].replaceAll("[<>]", ""));
        } catch (IOException | MessagingException e) {
            throw new IllegalStateException(e);
        }
    }
}

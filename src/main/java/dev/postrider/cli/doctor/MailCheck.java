package dev.postrider.cli.doctor;

import dev.postrider.alert.Smtp;
import dev.postrider.base.settings.MailSettings;
import dev.postrider.base.settings.Settings;
import dev.postrider.wire.mail.MailConnection;
import dev.postrider.wire.mail.MailFailure;
import dev.postrider.wire.mail.MailServer;
import java.time.Duration;

/** Goes as far with the mail server as one can without sending a mail. */
final class MailCheck {
    private MailCheck() {}

    static Finding finding(Settings settings, Duration patience) {
        MailSettings mail = settings.mail().orElse(null);
        if (mail == null) {
            return Finding.skipped("POSTRIDER_SMTP_URL is not set, so no mail is sent.");
        }
        MailServer server;
        try {
            server = Smtp.serverOf(mail, settings, patience);
        } catch (IllegalArgumentException e) {
            return Finding.skipped("POSTRIDER_TRUSTED_CA_FILE must be mended first.");
        }
        try (MailConnection connection = server.connect()) {
            connection.offerSender();
            String works = "The mail server at %s takes mail from %s, %s TLS and %s a login."
                    .formatted(server, mail.from(), with(connection.isEncrypted()), with(server.hasLogin()));
            return ofWorking(works, connection.isPrivate());
        } catch (MailFailure e) {
            return Finding.failed(String.valueOf(e.getMessage()), e.fault().remedy());
        }
    }

    static Finding ofWorking(String text, boolean isPrivate) {
        return isPrivate
                ? Finding.ok(text)
                : Finding.warning(
                        text + " Mail crosses the network unencrypted.",
                        "Turn on STARTTLS in the server, or use smtps:// in POSTRIDER_SMTP_URL.");
    }

    private static String with(boolean has) {
        return has ? "with" : "without";
    }
}

package dev.postrider.alert;

import dev.postrider.base.settings.MailSettings;
import dev.postrider.base.settings.Settings;
import dev.postrider.wire.egress.TrustedAuthorities;
import dev.postrider.wire.mail.MailServer;
import jakarta.enterprise.context.ApplicationScoped;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The installation's mail server, if it has one. */
@ApplicationScoped
public class Smtp {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration REST = Duration.ofSeconds(30);

    private final Settings settings;
    private @Nullable MailServer server;
    private volatile Instant restsUntil = Instant.MIN;

    public Smtp(Settings settings) {
        this.settings = settings;
    }

    /** Throws IllegalArgumentException if the file of trusted authorities cannot be used. */
    public static MailServer serverOf(MailSettings mail, Settings settings, Duration patience) {
        List<X509Certificate> authorities = settings.trustedCaFile()
                .map(file -> TrustedAuthorities.systemAnd(file).added())
                .orElse(List.of());
        return new MailServer(mail.server(), mail.from(), authorities, patience);
    }

    public boolean isConfigured() {
        return settings.mail().isPresent();
    }

    /** After a fault that all mail would meet, so that a long queue does not hammer the server with a wrong password. */
    public void rest(Instant now) {
        restsUntil = now.plus(REST);
    }

    public boolean isResting(Instant now) {
        return now.isBefore(restsUntil);
    }

    public synchronized MailServer server() {
        if (server == null) {
            server = serverOf(settings.mail().orElseThrow(), settings, PATIENCE);
        }
        return server;
    }
}

package dev.postrider.dispatch.telemetry;

import java.util.Locale;

/** What came of a mail that was due. */
public enum MailOutcome {
    SENT,
    /** It will be retried. */
    FAILED,
    /** The server refused it for good. */
    REJECTED,
    /** It failed for too long, and was dropped. */
    EXPIRED,
    /** A daily limit put it off. */
    LIMITED;

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

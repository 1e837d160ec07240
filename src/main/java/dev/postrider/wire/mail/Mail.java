package dev.postrider.wire.mail;

import java.net.URI;
import java.time.Instant;

/**
 * One mail to one reader. The sender's name and the subject may hold any text.
 *
 * @param id letters and digits; the same on each try, so that a mailbox can drop a repeat
 * @param unsubscribe takes the POST of RFC 8058
 */
public record Mail(
        String id,
        Instant date,
        String senderName,
        String to,
        String subject,
        String text,
        String html,
        URI unsubscribe) {}

package dev.postrider.wire.mail;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.io.UnsupportedEncodingException;
import java.util.Date;

/** A mail as it goes over the wire. */
final class MimeMail extends MimeMessage {
    private static final String CHARSET = UTF_8.name();

    private final String messageId;

    MimeMail(Session session, Mail mail, String from) throws MessagingException {
        super(session);
        messageId = "<" + mail.id() + from.substring(from.indexOf('@')) + ">";
        try {
            setFrom(new InternetAddress(from, headerText(mail.senderName()), CHARSET));
        } catch (UnsupportedEncodingException e) {
            throw new IllegalStateException(e);
        }
        setRecipient(RecipientType.TO, new InternetAddress(mail.to(), true));
        setSubject(headerText(mail.subject()), CHARSET);
        setSentDate(Date.from(mail.date()));
        setHeader("List-Unsubscribe", "<" + mail.unsubscribe().toASCIIString() + ">");
        setHeader("List-Unsubscribe-Post", "List-Unsubscribe=One-Click");
        // No out-of-office replies.
        setHeader("Auto-Submitted", "auto-generated");
        setContent(new MimeMultipart("alternative", part(mail.text(), "plain"), part(mail.html(), "html")));
        saveChanges();
    }

    @Override
    protected void updateMessageID() throws MessagingException {
        setHeader("Message-ID", messageId);
    }

    /** One line, in which nothing looks like an encoded word: a reader would decode that to any text at all. */
    private static String headerText(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ").replace("=?", "= ?");
    }

    private static MimeBodyPart part(String text, String subtype) throws MessagingException {
        MimeBodyPart part = new MimeBodyPart();
        part.setText(text, CHARSET, subtype);
        return part;
    }
}

package dev.postrider.wire.mail;

import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.security.cert.CertificateException;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.eclipse.angus.mail.smtp.SMTPTransport;

/** The library's SMTP client, with a note of how far it came and of the server's first refusal. */
final class SmtpDialogue extends SMTPTransport {
    private static final int CLOSING = 421;
    private static final int LOGIN_REQUIRED = 530;
    private static final Pattern BY_POLICY = Pattern.compile("5\\d\\d[ -]5\\.7\\.");

    private enum Stage {
        GREETING,
        ENCRYPTING,
        SENDER,
        MAIL
    }

    private final MailServer server;
    private Stage stage = Stage.GREETING;
    private boolean encrypted;
    private int refusalCode;
    private String refusal = "";

    SmtpDialogue(MailServer server) {
        super(Session.getInstance(propertiesFor(server)), null);
        this.server = server;
        this.encrypted = server.beginsWithTls;
    }

    boolean isEncrypted() {
        return encrypted;
    }

    synchronized boolean offersLogin() {
        return supportsAuthentication("PLAIN") || supportsAuthentication("LOGIN");
    }

    void send(Mail mail) throws MessagingException {
        MimeMail mime = new MimeMail(session, mail, server.from);
        sendMessage(mime, mime.getAllRecipients());
    }

    /** Begins a mail and takes it back. */
    void offerSender() throws MessagingException {
        begin(Stage.SENDER);
        issueCommand("MAIL FROM:<" + server.from + ">", 250);
        issueCommand("RSET", 250);
    }

    MailFailure explain(Exception error) {
        MailFault fault = faultOf(error);
        // An answer to a login may quote it.
        String reply = fault == MailFault.LOGIN_REFUSED ? String.valueOf(refusalCode) : refusal;
        return new MailFailure(server.toString(), fault, reply);
    }

    private MailFault faultOf(Exception error) {
        if (has(error, CertificateException.class)) {
            return MailFault.CERTIFICATE;
        }
        if (error instanceof AuthenticationFailedException) {
            return refusalCode != 0
                    ? MailFault.LOGIN_REFUSED
                    : offersLogin() ? MailFault.BROKE_OFF : MailFault.NO_LOGIN;
        }
        if (refusalCode == LOGIN_REQUIRED && !server.hasLogin()) {
            return MailFault.LOGIN_WANTED;
        }
        boolean refused = refusalCode != 0 && refusalCode != CLOSING;
        return switch (stage) {
            case GREETING -> {
                if (has(error, SSLException.class)) {
                    yield MailFault.TLS;
                }
                boolean greeted = getLastReturnCode() == 250;
                yield greeted && !encrypted && server.hasLogin() ? MailFault.NO_STARTTLS : MailFault.BROKE_OFF;
            }
            case ENCRYPTING -> MailFault.TLS;
            case SENDER -> refusalCode >= 500 ? MailFault.SENDER_REFUSED : MailFault.BROKE_OFF;
            case MAIL -> refused ? faultOfOneMail() : MailFault.BROKE_OFF;
        };
    }

    private MailFault faultOfOneMail() {
        if (refusalCode < 500) {
            return MailFault.DEFERRED;
        }
        return BY_POLICY.matcher(refusal).lookingAt() ? MailFault.FORBIDDEN : MailFault.REJECTED;
    }

    @Override
    protected synchronized boolean protocolConnect(String host, int port, String user, String password)
            throws MessagingException {
        return super.protocolConnect(server.host, server.port, server.user, server.password);
    }

    @Override
    protected void startTLS() throws MessagingException {
        begin(Stage.ENCRYPTING);
        super.startTLS();
        encrypted = true;
        begin(Stage.GREETING);
    }

    @Override
    protected void mailFrom() throws MessagingException {
        begin(Stage.SENDER);
        super.mailFrom();
        begin(Stage.MAIL);
    }

    /** The library follows a refusal with RSET, whose answer would hide it. */
    @Override
    protected int readServerResponse() throws MessagingException {
        int code = super.readServerResponse();
        if (code >= 400 && refusalCode == 0) {
            refusalCode = code;
            refusal = getLastServerResponse();
        }
        return code;
    }

    private void begin(Stage next) {
        stage = next;
        refusalCode = 0;
        refusal = "";
    }

    private static boolean has(Throwable error, Class<? extends Throwable> type) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .limit(16)
                .anyMatch(type::isInstance);
    }

    private static Properties propertiesFor(MailServer server) {
        Properties properties = new Properties();
        // The machine's own name would take a DNS look-up, and is often one that servers refuse.
        properties.setProperty("mail.smtp.localhost", server.from.substring(server.from.indexOf('@') + 1));
        properties.setProperty("mail.smtp.starttls.enable", "true");
        properties.setProperty("mail.smtp.starttls.required", String.valueOf(server.hasLogin()));
        properties.setProperty("mail.smtp.ssl.checkserveridentity", "true");
        properties.setProperty("mail.smtp.auth.mechanisms", "PLAIN LOGIN");
        properties.putAll(Map.of("mail.smtp.ssl.socketFactory", server.tls));
        return properties;
    }
}

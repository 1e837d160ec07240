package dev.postrider.wire.mail;

import jakarta.mail.MessagingException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** A session with the mail server, for one thread. Its methods block, but never for longer than the server's patience. */
public final class MailConnection implements AutoCloseable {
    private static final Duration GOODBYE = Duration.ofSeconds(1);

    private interface Step {
        void run() throws MessagingException, IOException;
    }

    private final MailServer server;
    private final Socket socket;
    private final SmtpDialogue dialogue;

    private MailConnection(MailServer server, Socket socket) {
        this.server = server;
        this.socket = socket;
        this.dialogue = new SmtpDialogue(server);
    }

    static MailConnection open(MailServer server) throws MailFailure {
        Duration half = server.patience.dividedBy(2);
        MailConnection connection = new MailConnection(server, dial(server, half));
        try {
            connection.within(half, connection::greet);
            if (server.hasLogin() && !connection.dialogue.offersLogin()) {
                throw new MailFailure(server.toString(), MailFault.NO_LOGIN, "");
            }
            return connection;
        } catch (MailFailure | RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    /** After a failure, go on only if it {@linkplain MailFault#concernsOneMail concerns one mail}. */
    public void send(Mail mail) throws MailFailure {
        within(server.patience, () -> dialogue.send(mail));
    }

    /** Finds out whether the server takes mail from our address, and sends none. */
    public void offerSender() throws MailFailure {
        within(server.patience, dialogue::offerSender);
    }

    /** Whether nobody on a network can read the mail. */
    public boolean isPrivate() {
        return dialogue.isEncrypted() || socket.getInetAddress().isLoopbackAddress();
    }

    public boolean isEncrypted() {
        return dialogue.isEncrypted();
    }

    @Override
    public void close() {
        try {
            within(GOODBYE, dialogue::close);
        } catch (MailFailure e) {
            // What the server has taken stays taken.
        } finally {
            hangUp(socket);
        }
    }

    private void greet() throws MessagingException, IOException {
        if (!server.beginsWithTls) {
            dialogue.connect(socket);
            return;
        }
        SSLSocket secure = (SSLSocket) server.tls.createSocket(socket, server.host, server.port, true);
        SSLParameters parameters = secure.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        secure.setSSLParameters(parameters);
        secure.startHandshake();
        dialogue.connect(secure);
    }

    /** A timeout on each read would let a server that trickles its answer, or stops reading, hold the thread for good. */
    private void within(Duration limit, Step step) throws MailFailure {
        CompletableFuture<Boolean> inTime =
                new CompletableFuture<Boolean>().completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS);
        var unused = inTime.thenAccept(ended -> {
            if (!ended) {
                hangUp(socket);
            }
        });
        try {
            step.run();
        } catch (MessagingException | IOException e) {
            throw inTime.isDone() ? new MailFailure(server.toString(), MailFault.SILENT, "") : dialogue.explain(e);
        } finally {
            inTime.complete(true);
        }
    }

    /** Tries each of the host's addresses. */
    private static Socket dial(MailServer server, Duration limit) throws MailFailure {
        InetAddress[] addresses;
        try {
            addresses = InetAddress.getAllByName(server.host);
        } catch (UnknownHostException e) {
            throw new MailFailure(server.toString(), MailFault.UNKNOWN_HOST, "");
        }
        for (InetAddress address : addresses) {
            Socket socket = new Socket();
            try {
                // The library checks the certificate against this name, and would ask DNS for one if it had none.
                InetAddress named = InetAddress.getByAddress(server.host, address.getAddress());
                socket.connect(
                        new InetSocketAddress(named, server.port), (int) limit.toMillis() / addresses.length + 1);
                return socket;
            } catch (IOException e) {
                hangUp(socket);
            }
        }
        throw new MailFailure(server.toString(), MailFault.UNREACHABLE, "");
    }

    private static void hangUp(Socket socket) {
        try {
            socket.close();
        } catch (IOException e) {
            // It is of no more use either way.
        }
    }
}

package dev.postrider.wire.egress;

import dev.postrider.testing.Certificates;
import dev.postrider.testing.Certificates.Issued;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.util.List;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/** TLS for a {@link RawReceiver} whose script can also use the socket under it. */
final class LayeredTls {
    private static final Issued SERVER = Certificates.selfSigned("127.0.0.1");
    private static final TlsProfile TRUSTING = TlsProfile.of(null, SERVER.certificatePem());
    private static final SSLSocketFactory SOCKETS = SERVER.serverContext().getSocketFactory();

    interface Script {
        void run(RawReceiver.Peer secure, Socket plain) throws Exception;
    }

    private LayeredTls() {}

    static RawReceiver.Script around(String protocol, Script script) {
        return peer -> {
            peer.socket.setTcpNoDelay(true);
            SSLSocket tls = (SSLSocket) SOCKETS.createSocket(withoutHalfClose(peer.socket), null, false);
            tls.setEnabledProtocols(new String[] {protocol});
            script.run(peer.through(tls), peer.socket);
        };
    }

    static OutboundRequest post(RawReceiver receiver, byte[] body) {
        Target target = Target.parse(receiver.url().replace("http", "https"));
        return new OutboundRequest("POST", target, List.of(), body, EgressFixture.AMPLE, TRUSTING);
    }

    /** The JDK would shut the socket's output down after its close_notify. */
    private static Socket withoutHalfClose(Socket socket) {
        return new Socket() {
            @Override
            public boolean isConnected() {
                return true;
            }

            @Override
            public InputStream getInputStream() throws IOException {
                return socket.getInputStream();
            }

            @Override
            public OutputStream getOutputStream() throws IOException {
                return socket.getOutputStream();
            }

            @Override
            public void shutdownOutput() {}
        };
    }
}

package dev.postrider.wire.egress;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.vertx.core.Future;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Finds out whether the egress proxy works, without reaching any receiver. It blocks, and needs no Vert.x. */
public final class ProxyCheck {
    /** No such name can exist (RFC 6761). Proxies let this port through to their check of the login. */
    static final String NO_HOST = "postrider.invalid.:443";

    /** Nothing can listen on this port, and a proxy without DNS can say so at once. */
    static final String NO_PORT = "0.0.0.0:0";

    private final Proxy proxy;
    private final Duration patience;

    ProxyCheck(Proxy proxy, Duration patience) {
        this.proxy = proxy;
        this.patience = patience;
    }

    /**
     * Empty if the proxy is reachable, speaks its protocol and accepts our credentials. Beyond looking up its name, that
     * takes at most 8 seconds.
     *
     * @throws IllegalArgumentException if the URL is not a proxy's
     */
    public static Optional<ProxyFault> faultOf(URI url) {
        Proxy proxy = Proxy.of(url);
        InetAddress literal = proxy.location().literalAddress();
        try {
            return new ProxyCheck(proxy, EgressOptions.PATIENCE)
                    .faultAt(
                            literal != null
                                    ? literal
                                    : InetAddress.getByName(proxy.location().host()));
        } catch (UnknownHostException e) {
            return Optional.of(ProxyFault.UNKNOWN_NAME);
        }
    }

    Optional<ProxyFault> faultAt(InetAddress address) {
        Optional<ProxyFault> first = ask(address, NO_HOST);
        boolean unanswered = first.filter(fault -> fault == ProxyFault.UNREACHABLE || fault == ProxyFault.NO_ANSWER)
                .isPresent();
        return unanswered ? ask(address, NO_PORT) : first;
    }

    private Optional<ProxyFault> ask(InetAddress address, String nowhere) {
        ProxyFault onError = ProxyFault.UNREACHABLE;
        try (Socket socket = new Socket(java.net.Proxy.NO_PROXY)) {
            socket.connect(new InetSocketAddress(address, proxy.port()), (int) patience.toMillis());
            onError = ProxyFault.NO_ANSWER;
            return converse(socket, proxy.loginOnly(nowhere));
        } catch (IOException e) {
            return Optional.of(onError);
        }
    }

    /** Has the handshake that deliveries use run over a blocking socket. */
    private Optional<ProxyFault> converse(Socket socket, Tunnel tunnel) throws IOException {
        long deadline = System.nanoTime() + patience.toNanos();
        EmbeddedChannel channel = new EmbeddedChannel();
        try {
            Future<Void> opened = tunnel.open(channel);
            while (!opened.isComplete()) {
                for (ByteBuf out = channel.readOutbound(); out != null; out = channel.readOutbound()) {
                    out.readBytes(socket.getOutputStream(), out.readableBytes()).release();
                }
                long millisLeft = TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime());
                socket.setSoTimeout((int) Math.max(1, millisLeft));
                byte[] in = new byte[4096];
                int length = socket.getInputStream().read(in);
                if (length < 0) {
                    return Optional.of(ProxyFault.NO_ANSWER);
                }
                channel.writeInbound(Unpooled.wrappedBuffer(in, 0, length));
            }
            return opened.succeeded() ? Optional.empty() : faultIn(opened.cause());
        } finally {
            channel.finishAndReleaseAll();
        }
    }

    /** A working proxy refuses to connect to nowhere. */
    private static Optional<ProxyFault> faultIn(Throwable error) {
        if (error.getCause() instanceof Tunnel.Refused refusal) {
            return refusal.ground == Tunnel.Ground.LOGIN ? Optional.of(ProxyFault.LOGIN_REFUSED) : Optional.empty();
        }
        return Optional.of(ProxyFault.WRONG_PROTOCOL);
    }
}

package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntUnaryOperator;

/** The script of a CONNECT or SOCKS5 proxy that relays only to 127.0.0.1. */
public final class LoopbackProxy implements RawReceiver.Script {
    public record Running(String url, Closeable listener) {}

    /** Each "address:port" that it was asked for. */
    final List<String> destinations = new CopyOnWriteArrayList<>();

    private final boolean socks;
    private final String credentials;
    private final IntUnaryOperator ports;

    /** @param credentials the "user:password" that it demands, or empty */
    LoopbackProxy(String scheme, String credentials) {
        this(scheme, credentials, IntUnaryOperator.identity());
    }

    private LoopbackProxy(String scheme, String credentials, IntUnaryOperator ports) {
        this.socks = scheme.equals("socks5");
        this.credentials = credentials;
        this.ports = ports;
    }

    /** Starts a CONNECT proxy that takes each tunnel to another port than it is asked for. */
    public static Running diverting(IntUnaryOperator ports) {
        RawReceiver server = new RawReceiver(RawReceiver.listen("127.0.0.1", 0), new LoopbackProxy("http", "", ports));
        return new Running("http://127.0.0.1:" + server.port(), server::close);
    }

    @Override
    public void run(RawReceiver.Peer peer) throws IOException {
        if (socks) {
            socks5(peer);
        } else {
            connect(peer);
        }
    }

    private void connect(RawReceiver.Peer peer) throws IOException {
        String head = peer.readHead();
        String authorization =
                "Proxy-Authorization: Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
        if (!head.startsWith("CONNECT ")) {
            peer.write("HTTP/1.1 405 Only CONNECT\r\n\r\n");
        } else if (!credentials.isEmpty() && !head.contains(authorization + "\r\n")) {
            peer.write("HTTP/1.1 407 Who are you\r\n\r\n");
        } else {
            relay(peer, head.split(" ", 3)[1], "HTTP/1.1 200 Connected\r\n\r\n", "HTTP/1.1 502 Bad Gateway\n\n");
        }
    }

    private void socks5(RawReceiver.Peer peer) throws IOException {
        peer.in.skipNBytes(1);
        counted(peer);
        peer.write(credentials.isEmpty() ? "\5\0" : "\5\2");
        if (!credentials.isEmpty()) {
            peer.in.skipNBytes(1);
            boolean known = credentials.equals(counted(peer) + ":" + counted(peer));
            peer.write(known ? "\1\0" : "\1\1");
            if (!known) {
                return;
            }
        }
        peer.in.skipNBytes(3);
        String host = switch (peer.in.read()) {
            case 1 -> InetAddress.getByAddress(peer.in.readNBytes(4)).getHostAddress();
            case 4 -> "[" + InetAddress.getByAddress(peer.in.readNBytes(16)).getHostAddress() + "]";
            default -> counted(peer);
        };
        int port = (peer.in.read() << 8) | peer.in.read();
        relay(peer, host + ":" + port, "\5\0\0\1\0\0\0\0\0\0", "\5\5\0\1\0\0\0\0\0\0");
    }

    private static String counted(RawReceiver.Peer peer) throws IOException {
        return new String(peer.in.readNBytes(peer.in.read()), UTF_8);
    }

    private void relay(RawReceiver.Peer peer, String destination, String success, String refusal) throws IOException {
        destinations.add(destination);
        if (!destination.startsWith("127.0.0.1:")) {
            peer.write(refusal);
            return;
        }
        int port = ports.applyAsInt(Integer.parseInt(destination.substring(10)));
        try (Socket onward = new Socket(RawReceiver.LOOPBACK, port)) {
            peer.write(success);
            RawReceiver.background(() -> {
                onward.getInputStream().transferTo(peer.socket.getOutputStream());
                peer.socket.close();
            });
            peer.in.transferTo(onward.getOutputStream());
        } catch (ConnectException e) {
            peer.write(refusal);
        }
    }
}

package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.util.NetUtil;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A loopback server that runs a script on each connection, so that it can misbehave in any way. */
final class RawReceiver implements AutoCloseable {
    static final String OK = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";

    static final InetAddress LOOPBACK = NetUtil.LOCALHOST4;

    private static final Pattern CONTENT_LENGTH = Pattern.compile("(?im)^content-length: ([0-9]+)");

    interface Script {
        void run(Peer peer) throws Exception;
    }

    /** Whole requests as they came, one character for each byte. */
    final List<String> requests = new CopyOnWriteArrayList<>();

    final AtomicInteger accepted = new AtomicInteger();

    /** Scripts that have returned or lost their connection. */
    final AtomicInteger ended = new AtomicInteger();

    private final ServerSocket server;
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();

    RawReceiver(ServerSocket server, Script script) {
        this.server = server;
        background(() -> {
            while (true) {
                Socket socket = server.accept();
                sockets.add(socket);
                int number = accepted.incrementAndGet();
                background(() -> {
                    try (socket) {
                        script.run(new Peer(socket, number));
                    } finally {
                        ended.incrementAndGet();
                    }
                });
            }
        });
    }

    static ServerSocket listen(String address, int port) {
        try {
            return new ServerSocket(port, 1024, InetAddress.getByName(address));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Gives every request the same answer, and keeps the connection. */
    static Script answering(String answer) {
        return peer -> {
            while (true) {
                peer.readRequest();
                peer.write(answer);
            }
        };
    }

    interface Task {
        void run() throws Exception;
    }

    static void background(Task task) {
        Thread thread = new Thread(() -> {
            try {
                task.run();
            } catch (IOException closed) {
                // A closed socket is how every script and accept loop ends.
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    int port() {
        return server.getLocalPort();
    }

    String url() {
        return "http://127.0.0.1:" + port() + "/";
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    final class Peer {
        final Socket socket;
        final InputStream in;

        /** 1 for the receiver's first connection. */
        final int number;

        Peer(Socket socket, int number) throws IOException {
            this.socket = socket;
            this.in = new BufferedInputStream(socket.getInputStream());
            this.number = number;
        }

        /** The same connection, through a socket that is layered on it. */
        Peer through(Socket layer) throws IOException {
            return new Peer(layer, number);
        }

        String readHead() throws IOException {
            StringBuilder head = new StringBuilder();
            while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
                int next = in.read();
                if (next < 0) {
                    throw new EOFException();
                }
                head.append((char) next);
            }
            return head.toString();
        }

        String readRequest() throws IOException {
            String head = readHead();
            Matcher length = CONTENT_LENGTH.matcher(head);
            String request =
                    head + new String(in.readNBytes(length.find() ? Integer.parseInt(length.group(1)) : 0), ISO_8859_1);
            requests.add(request);
            return request;
        }

        void write(String text) throws IOException {
            socket.getOutputStream().write(text.getBytes(ISO_8859_1));
        }

        void awaitClose() throws IOException {
            in.transferTo(OutputStream.nullOutputStream());
        }
    }
}

package dev.postrider.neighbour;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** Clients that stop halfway, and keep their connections until this is closed. */
final class Stalled implements AutoCloseable {

    private final List<Socket> sockets = new ArrayList<>();

    /** Announces the largest body, and sends only what the call has. */
    void announce(Call call) {
        open(call, call.head(Shapes.MOST_BODY_BYTES), 1);
    }

    /** Makes the call so many times on one connection, and reads nothing. */
    void neverRead(Call call, int times) {
        open(call, call.head(call.body().length), times);
    }

    /** Sends this instead of the call, and reads nothing. */
    void send(Call call, String text) {
        open(call, text.getBytes(UTF_8), 1);
    }

    @Override
    public void close() {
        for (Socket socket : sockets) {
            try {
                socket.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private void open(Call call, byte[] head, int times) {
        Socket socket = new Socket();
        sockets.add(socket);
        try {
            // Or the kernel would take the answers off the node's hands.
            socket.setReceiveBufferSize(1024);
            call.connect(socket);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Crowd.inBackground(() -> {
            try {
                for (int i = 0; i < times; i++) {
                    socket.getOutputStream().write(head);
                    socket.getOutputStream().write(call.body());
                }
            } catch (IOException closed) {
                // The node is free to hang up on such a client.
            }
        });
    }
}

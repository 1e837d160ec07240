package dev.postrider.base.json;

import java.io.ByteArrayOutputStream;
import org.jboss.resteasy.reactive.server.spi.ServerHttpResponse;

/**
 * Hands an answer to its connection in pieces, so that a long one is never whole on the heap. It does not wait for the
 * client: what has not been read yet stays in the connection's own memory.
 */
public final class AnswerStream extends ByteArrayOutputStream {
    private static final int PIECE_BYTES = 64 << 10;

    private final ServerHttpResponse response;

    public AnswerStream(ServerHttpResponse response) {
        super(1024);
        this.response = response;
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
        for (int done = 0; done < length; done += PIECE_BYTES) {
            super.write(bytes, offset + done, Math.min(PIECE_BYTES, length - done));
            sendIfFull();
        }
    }

    private void sendIfFull() {
        if (size() >= PIECE_BYTES) {
            if (!response.headWritten()) {
                response.setChunked(true);
            }
            // If the client has left, there is nobody to tell.
            response.write(toByteArray(), failure -> {});
            reset();
        }
    }

    /** Not done by closing, which also happens after a failure. A short answer goes in one piece, with its length. */
    public void end() {
        response.end(toByteArray());
    }
}

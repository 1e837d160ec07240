package dev.postrider.neighbour;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import dev.postrider.testing.Api;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Map;
import java.util.TreeMap;

/**
 * One request on a socket of its own. Unlike {@link Api}, it is cheap enough to make by the hundred, never repeats
 * itself, and can stop halfway.
 */
@SuppressWarnings("ArrayRecordComponent")
record Call(Api client, String method, String path, byte[] body, String about) {

    /** The status is 0 if no whole answer came. The text is only the start of a long body. */
    record Reply(Call call, int status, boolean hasRetryAfter, String text, long bytes) {

        boolean isSuccess() {
            return status / 100 == 2;
        }

        boolean isOverload() {
            return status == 429 || (status == 503 && hasRetryAfter);
        }

        /** What not even the noisy tenant may get. */
        boolean isFault() {
            return status == 0 || (status >= 500 && !isOverload());
        }

        Reply expectSuccess() {
            if (!isSuccess()) {
                throw new AssertionError(toString());
            }
            return this;
        }

        JsonNode json() {
            return Json.tree(text);
        }

        @Override
        public String toString() {
            return call + " got " + (status == 0 ? "no answer" : status) + ": " + start(text, 300);
        }
    }

    private static final int KEPT_BYTES = 256 << 10;

    static Call get(Api client, String path) {
        return of(client, "GET", path, new byte[0]);
    }

    /** The body is as for {@link Api}. */
    static Call of(Api client, String method, String path, Object body) {
        return new Call(client, method, path, Api.bytes(body), "");
    }

    Call about(String what) {
        return new Call(client, method, path, body, " (" + what + ")");
    }

    Reply send() {
        try (Socket socket = connect(new Socket())) {
            try {
                socket.getOutputStream().write(head(body.length));
                socket.getOutputStream().write(body);
            } catch (IOException refusedEarly) {
                // The answer may be there all the same.
            }
            return read(new BufferedInputStream(socket.getInputStream()));
        } catch (IOException e) {
            return new Reply(this, 0, false, e.toString(), 0);
        }
    }

    Socket connect(Socket socket) throws IOException {
        int patience = (int) Street.PATIENCE.toMillis();
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(patience);
        socket.connect(
                new InetSocketAddress(client.server().getHost(), client.server().getPort()), patience);
        return socket;
    }

    byte[] head(int announcedBytes) {
        return (method + " " + path + " HTTP/1.1\r\nHost: " + client.server().getAuthority()
                        + "\r\nAuthorization: Bearer " + client.token()
                        + "\r\nHX-Request: true\r\nContent-Length: " + announcedBytes + "\r\n\r\n")
                .getBytes(UTF_8);
    }

    @Override
    public String toString() {
        return method + " " + start(path, 160) + about;
    }

    private Reply read(InputStream in) throws IOException {
        int status = Integer.parseInt(line(in).substring(9, 12));
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String line = line(in); !line.isEmpty(); line = line(in)) {
            String[] header = line.split(": *", 2);
            headers.put(header[0], header[1]);
        }
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        long bytes = copy(in, Integer.parseInt(headers.getOrDefault("Content-Length", "0")), kept);
        boolean chunksFollow = headers.containsKey("Transfer-Encoding");
        while (chunksFollow) {
            int chunk = copy(in, Integer.parseInt(line(in), 16), kept);
            line(in);
            bytes += chunk;
            chunksFollow = chunk > 0;
        }
        return new Reply(this, status, headers.containsKey("Retry-After"), kept.toString(UTF_8), bytes);
    }

    private static int copy(InputStream in, int length, ByteArrayOutputStream kept) throws IOException {
        byte[] buffer = new byte[Math.min(length, 64 << 10)];
        for (int left = length; left > 0; ) {
            int count = in.read(buffer, 0, Math.min(left, buffer.length));
            if (count < 0) {
                throw new EOFException("The answer was cut short");
            }
            kept.write(buffer, 0, Math.min(count, KEPT_BYTES - kept.size()));
            left -= count;
        }
        return length;
    }

    private static String line(InputStream in) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("The connection was closed");
            }
            line.write(next);
        }
        return line.toString(ISO_8859_1).stripTrailing();
    }

    private static String start(String text, int length) {
        return text.length() <= length ? text : text.substring(0, length) + "…";
    }
}

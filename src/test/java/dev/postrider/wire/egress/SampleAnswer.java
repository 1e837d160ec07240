package dev.postrider.wire.egress;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * An answer as some server gives it, and what is to become of it.
 *
 * @param text one character for each byte
 * @param outcome the status and the body, or the failure
 */
record SampleAnswer(String text, Connection connection, String outcome) {
    enum Connection {
        REUSED,
        /** The server keeps it open, so the answer must be found whole without its help. */
        GIVEN_UP,
        CLOSED_BY_SERVER
    }

    private static final String STATUS = "HTTP/1.1 200 OK\r\n";
    private static final String SIZED = "Content-Length: 2\r\n\r\nok";
    private static final String CHUNKED = "Transfer-Encoding: chunked\r\n";
    private static final String CHUNKS = "2\r\nok\r\n0\r\n\r\n";
    private static final String OK = "200 ok";
    private static final String BAD = Failure.BAD_RESPONSE.name();
    private static final String UNFINISHED = Failure.CONNECTION_CLOSED.name();

    static List<SampleAnswer> all() {
        List<SampleAnswer> all = new ArrayList<>();
        Stream.of(statusLines(), headers(), lengths(), codings(), chunks(), bodyless(), interim(), endings())
                .forEach(all::addAll);
        return all;
    }

    private static List<SampleAnswer> statusLines() {
        return List.of(
                regular(STATUS + SIZED, OK),
                regular("HTTP/1.1 200\r\n" + SIZED, OK),
                regular("HTTP/1.1 299 Tr\u00e8s bien\r\n" + SIZED, "299 ok"),
                regular("HTTP/1.1 999 Denied\r\n" + SIZED, "999 ok"),
                regular("HTTP/1.0 200 OK\r\nConnection: Keep-Alive\r\n" + SIZED, OK),
                open("HTTP/1.0 200 OK\r\n" + SIZED, OK),
                open("HTTP/1.1 200OK\r\n" + SIZED, OK),
                open("HTTP/1.1  200  OK\r\n" + SIZED, OK),
                open("HTTP/1.1\t200\tOK\r\n" + SIZED, OK),
                open("HTTP/1.1 200.0 OK\r\n" + SIZED, OK),
                open("HTTP/1.1 0200 OK\r\n" + SIZED, OK),
                open("HTTP/1.1 200 \1\0\r\n" + SIZED, OK),
                regular("HTTP/1.1 200 " + "K".repeat(9000) + "\r\n" + SIZED, OK),
                open("http/1.1 200 OK\r\n" + SIZED, OK),
                open("HTTP/2 200\r\n" + SIZED, OK),
                open("HTTP/2.0 200 OK\r\n" + SIZED, OK),
                open("\r\n " + STATUS + SIZED, OK),
                open("HTTP/1.2 200 OK\r\n" + SIZED, BAD),
                open("HTTP/1.1 2000 OK\r\n" + SIZED, BAD),
                open("HTTP/1.1 OK\r\n" + SIZED, BAD),
                open("ICY 200 OK\r\n" + SIZED, BAD),
                open("ok" + STATUS + SIZED, BAD),
                closed("ok", BAD));
    }

    private static List<SampleAnswer> headers() {
        return List.of(
                regular(STATUS + "A:\r\nB:c\r\nD: \t\u00ff \r\n" + SIZED, OK),
                regular(STATUS + "Content-Encoding: gzip\r\nUpgrade: h2\r\nConnection: Upgrade\r\n" + SIZED, OK),
                regular(STATUS + "A: " + "b".repeat(100_000) + "\r\n" + SIZED, OK),
                regular(STATUS + ("A: " + "b".repeat(1000) + "\r\n").repeat(300) + SIZED, OK),
                regular(STATUS + "A: b\r\n".repeat(4990) + SIZED, OK),
                open(STATUS + "Connection: close\r\n" + SIZED, OK),
                open(STATUS + "Keep-Alive: timeout=0\r\n" + SIZED, OK),
                open(STATUS + "Connection: Upgrade, Close\r\n" + SIZED, OK),
                open(STATUS + "Connection: keep-alive\r\nConnection: close\r\n" + SIZED, OK),
                open("HTTP/1.1 200 OK\nContent-Length: 2\n\nok", OK),
                open(STATUS + "Content-Length: 2\r\n\nok", OK),
                open("HTTP/1.1 200 OK\r\r\nContent-Length: 2\r\r\n\r\r\nok", OK),
                closed("HTTP/1.1 200 OK\n\r\nok", OK),
                closed(STATUS + "\rA: b\r\nok", OK),
                open(STATUS + "Set-Cookie: a=b\1c\r\n" + SIZED, OK),
                open(STATUS + "A: b\177\r\n" + SIZED, OK),
                open(STATUS + "A: b\rc\r\n" + SIZED, OK),
                open(STATUS + "A b: c\r\n" + SIZED, OK),
                open(STATUS + "A : b\r\n" + SIZED, OK),
                open(STATUS + "A(\u00ff\1): b\r\n" + SIZED, OK),
                open(STATUS + ": b\r\n" + SIZED, OK),
                open(STATUS + " A: b\r\n" + SIZED, OK),
                open(STATUS + "A: b\r\n\tc\r\n \r\n" + SIZED, OK),
                open(STATUS + "A: b\r\n Content-Length: 1\r\n" + SIZED, OK),
                open(STATUS + "A".repeat(9000) + ": b\r\n" + SIZED, OK),
                open(STATUS + "no colon\r\n" + SIZED, OK),
                open(STATUS + "A: b\0c\r\n" + SIZED, BAD));
    }

    private static List<SampleAnswer> lengths() {
        return List.of(
                regular(STATUS + "content-length:\t002 \r\n\r\nok", OK),
                open(STATUS + "Content-Length: 2\r\n" + SIZED, OK),
                open(STATUS + "Content-Length: 5\r\n" + SIZED, OK),
                open(STATUS + "Content-Length: 1\r\n" + SIZED, OK),
                open(STATUS + "Content-Length: 2, 2\r\n\r\nok", OK),
                open(STATUS + "Content-Length: +2\r\n\r\nok", OK),
                open(STATUS + "Content-Length: 2.0\r\n\r\nok", OK),
                open(STATUS + "Content-Length: 2 bytes\r\n\r\nok", OK),
                open(STATUS + "Content-Length:\r\n 2\r\n\r\nok", OK),
                open(STATUS + "Content-Length : 2\r\n\r\nok", OK),
                closed(STATUS + "Content-Length : 5\r\n\r\nok", OK),
                closed(STATUS + "Content-Length : two\r\n\r\nok", OK),
                open(STATUS + "Content-Length: 2\r\nContent-Length : 5\r\n\r\nok", OK),
                closed(STATUS + "Content-Length: 99999999999999999999\r\n\r\nok", OK),
                open(STATUS + SIZED + "\r\n", OK),
                open(STATUS + SIZED + "ay", OK),
                open(STATUS + SIZED + "HTTP/1.1 500 Again\r\n" + SIZED, OK),
                open(STATUS + "Content-Length: 0\r\n\r\nok", "200 "),
                open(STATUS + "Content-Length: -2\r\n\r\nok", BAD),
                open(STATUS + "Content-Length: two\r\n\r\nok", BAD),
                open(STATUS + "Content-Length:\r\n\r\nok", BAD),
                closed(STATUS + "Content-Length: 5\r\n\r\nok", UNFINISHED));
    }

    private static List<SampleAnswer> codings() {
        return List.of(
                regular(STATUS + "transfer-encoding: Chunked\r\n\r\n" + CHUNKS, OK),
                open(STATUS + CHUNKED + "Content-Length: 2\r\n\r\n" + CHUNKS, OK),
                open(STATUS + "Content-Length: 99\r\n" + CHUNKED + "\r\n" + CHUNKS, OK),
                open(STATUS + CHUNKED + CHUNKED + "\r\n" + CHUNKS, OK),
                open(STATUS + "Transfer-Encoding: identity, chunked\r\n\r\n" + CHUNKS, OK),
                open(STATUS + "Transfer-Encoding: chunked, identity\r\n\r\n" + CHUNKS, OK),
                open(STATUS + "Transfer-Encoding: gzip, chunked\r\n\r\n" + CHUNKS, OK),
                open(STATUS + "Transfer-Encoding: ,chunked,\r\n\r\n" + CHUNKS, OK),
                open("HTTP/1.0 200 OK\r\nConnection: keep-alive\r\n" + CHUNKED + "\r\n" + CHUNKS, OK),
                open(STATUS + CHUNKED + " Connection: keep-alive\r\n\r\n" + CHUNKS, OK),
                open(STATUS + "Transfer-Encoding : chunked\r\n\r\n" + CHUNKS, OK),
                open(STATUS + "Transfer-Encoding : chunked\r\n" + SIZED, OK),
                closed(STATUS + "Transfer-Encoding : chunked\r\n\r\nok", "200 "),
                closed(STATUS + "Transfer-Encoding : chunked\r\n\r\nok\n", "200 "),
                open(STATUS + "Transfer-Encoding: identity\r\n" + SIZED, OK),
                closed(STATUS + "Transfer-Encoding: identity\r\nContent-Length: 5\r\n\r\nok", OK),
                closed(STATUS + "Transfer-Encoding: identity\r\n\r\nok", OK),
                closed(STATUS + "Transfer-Encoding:\r\n\r\nok", OK));
    }

    private static List<SampleAnswer> chunks() {
        String head = STATUS + CHUNKED + "\r\n";
        return List.of(
                regular(head + "1;a=b\r\no\r\n0001\r\nk\r\n0\r\nA: b\r\n\r\n", OK),
                regular(head + "2;sig=a+b;c=\"d; e\"\r\nok\r\n0\r\n\r\n", OK),
                open(head + "2;a=\"b\r\nok\r\n0\r\n\r\n", OK),
                open(head + "2;a=\r\nok\r\n0\r\n\r\n", OK),
                regular(head + "A\r\n0123456789\r\n0\r\n\r\n", "200 0123456789"),
                open(head + "2\nok\n0\n\n", OK),
                open(head + "2  \r\nok\r\n0\r\n\r\n", OK),
                open(head + " " + CHUNKS, OK),
                open(head + "2zz\r\nok\r\n0\r\n\r\n", OK),
                open(head + "2;\0\r\nok\r\n0\r\n\r\n", OK),
                open(head + "2\r\nok\r\r\n0\r\n\r\n", OK),
                open(head + "2\r\nok\r\n0\r\nA b: \1\r\n c\r\n\r\n", OK),
                open(head + CHUNKS + "0\r\n\r\n", OK),
                closed(head + "2\r\nok\r\n0\r\n\r", OK),
                open(head + "2\r\nokay\r\n0\r\n\r\n", BAD),
                open(head + "ok\r\n", BAD),
                open(head + "f".repeat(17) + "\r\nok", BAD),
                closed(head + "2\r\nok\r\n0\r\n", UNFINISHED),
                closed(head + "2\r\nok\r\n", UNFINISHED));
    }

    private static List<SampleAnswer> bodyless() {
        String none = "HTTP/1.1 204 No Content\r\n";
        return List.of(
                regular(none + "\r\n", "204 "),
                regular(none + "Content-Length: 0\r\n\r\n", "204 "),
                open(none + SIZED, "204 "),
                open(none + "\r\nok", "204 "),
                open(none + "Content-Length: 2\r\n\r\n", "204 "),
                open(none + "Content-Length: none\r\n\r\n", "204 "),
                open(none + CHUNKED + "\r\n", "204 "),
                open(none + CHUNKED + "\r\n0\r\n\r\n", "204 "),
                open("HTTP/1.1 304 Not Modified\r\n" + SIZED, "304 "),
                regular("HTTP/1.1 205 Reset Content\r\n" + SIZED, "205 ok"));
    }

    private static List<SampleAnswer> interim() {
        return List.of(
                regular("HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 199 Soon\r\nA: b\r\n\r\n" + STATUS + SIZED, OK),
                open("HTTP/1.1 100 Continue\n\n" + STATUS + SIZED, OK),
                open("HTTP/1.1 100 Continue\r\nContent-Length: 5\r\n\r\n" + STATUS + SIZED, OK),
                open("HTTP/1.1 100 Continue\r\n" + CHUNKED + "\r\n" + STATUS + SIZED, OK),
                open("HTTP/1.1 100 Continue\r\n\r\n\r\n" + STATUS + SIZED, OK),
                closed("HTTP/1.1 101 Switching Protocols\r\n\r\n", "101 "),
                closed("HTTP/1.1 100 Continue\r\n\r\n", UNFINISHED));
    }

    private static List<SampleAnswer> endings() {
        return List.of(
                closed(STATUS + "\r\nok", OK),
                closed(STATUS, "200 "),
                closed("HTTP/1.1 200 OK\n", "200 "),
                closed("HTTP/1.1 500 Oops\r\n", "500 "),
                closed(STATUS + "A: b\r\n", "200 "),
                closed(STATUS + "Content-Le", "200 "),
                closed(STATUS + "Content-Length: 0\r\n", "200 "),
                closed("HTTP/1.1 204 No Content\r\nContent-Length: 2\r\n", "204 "),
                closed(STATUS + "Content-Length: 2\r\n", UNFINISHED),
                closed(STATUS + CHUNKED, UNFINISHED),
                closed("HTTP/1.1 200 OK", BAD));
    }

    private static SampleAnswer regular(String text, String outcome) {
        return new SampleAnswer(text, Connection.REUSED, outcome);
    }

    private static SampleAnswer open(String text, String outcome) {
        return new SampleAnswer(text, Connection.GIVEN_UP, outcome);
    }

    private static SampleAnswer closed(String text, String outcome) {
        return new SampleAnswer(text, Connection.CLOSED_BY_SERVER, outcome);
    }

    @Override
    public String toString() {
        return text.substring(0, Math.min(text.length(), 120))
                .replace("\r", "\\r")
                .replace("\n", "\\n")
                .replaceAll("[^ -~]", "?");
    }
}

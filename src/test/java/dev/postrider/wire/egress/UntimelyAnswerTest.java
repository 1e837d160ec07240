package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bytes that come before or after their time, and the ways in which a connection can end. */
class UntimelyAnswerTest extends EgressFixture {
    private static final String UNTIL_CLOSE = "HTTP/1.1 200 OK\r\n\r\nok";

    /** More than the sockets' buffers take. */
    private static final byte[] LARGE = new byte[12 << 20];

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void oneThatAnswersAsSoonAsItAcceptsStillGetsTheRequest(boolean endsItsSide) {
        RawReceiver receiver = receiver(peer -> {
            peer.write(endsItsSide ? UNTIL_CLOSE : "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 0\r\n\r\n");
            if (endsItsSide) {
                peer.socket.shutdownOutput();
            }
            peer.readRequest();
        });

        IntStream.range(0, 100)
                .mapToObj(i -> egress.send(post(receiver.url(), AMPLE, null), allowance))
                .toList()
                .forEach(pending -> answered(join(pending), 200));

        eventually(() -> receiver.requests.size() == 100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void soDoesOneThatAnswersRightAfterTheHandshake(String protocol) {
        RawReceiver receiver = secured(protocol, (peer, plain) -> {
            peer.write("HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n");
            peer.readRequest();
        });

        for (int i = 0; i < 5; i++) {
            answered(sendSecurely(receiver, new byte[2]), 204);
        }

        eventually(() -> receiver.requests.size() == 5);
    }

    @Test
    void anEarlySuccessDoesNotCutTheRequestShort() {
        CompletableFuture<Long> read = new CompletableFuture<>();
        RawReceiver receiver = receiver(peer -> {
            peer.readHead();
            peer.write(OK);
            read.complete((long) peer.in.readNBytes(LARGE.length).length);
        });

        answered(send(new OutboundRequest("POST", Target.parse(receiver.url()), List.of(), LARGE, AMPLE, null)), 200);

        assertThat(read).succeedsWithin(AMPLE).isEqualTo((long) LARGE.length);
    }

    @Test
    void oneThatEchoesTheRequestAsItReadsGetsAllOfIt() {
        CompletableFuture<Long> read = new CompletableFuture<>();
        RawReceiver receiver = receiver(peer -> {
            peer.readHead();
            peer.write("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: " + LARGE.length + "\r\n\r\n");
            read.complete(peer.in.transferTo(peer.socket.getOutputStream()));
        });

        answered(send(new OutboundRequest("POST", Target.parse(receiver.url()), List.of(), LARGE, AMPLE, null)), 200);

        assertThat(read).succeedsWithin(AMPLE).isEqualTo((long) LARGE.length);
    }

    @Test
    void soDoesOneThatEchoesInSmallChunks() {
        CompletableFuture<Integer> read = new CompletableFuture<>();
        RawReceiver receiver = receiver(peer -> {
            peer.readHead();
            peer.write("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n");
            int total = 0;
            for (int got = -1; got != 0 && total < LARGE.length; total += got) {
                got = peer.in.readNBytes(4096).length;
                peer.write(("40\r\n" + "x".repeat(64) + "\r\n").repeat(got / 64));
            }
            peer.write("0\r\n\r\n");
            read.complete(total);
        });

        answered(send(new OutboundRequest("POST", Target.parse(receiver.url()), List.of(), LARGE, AMPLE, null)), 200);

        assertThat(read).succeedsWithin(AMPLE).isEqualTo(LARGE.length);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSuccessCountsWhateverFollowsThePartThatIsKept(boolean hangsUp) {
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            peer.write("HTTP/1.1 200 OK\r\nContent-Length: 90000\r\n\r\n" + "x".repeat(30_000));
            if (!hangsUp) {
                peer.awaitClose();
            }
        });

        answered(
                send(new OutboundRequest(
                        "POST",
                        Target.parse(receiver.url()),
                        List.of(),
                        new byte[50_000],
                        Duration.ofSeconds(2),
                        null)),
                200);
    }

    @Test
    void anEarlySuccessCountsThoughTheRestIsNeverRead() {
        CountDownLatch done = new CountDownLatch(1);
        closing(done::countDown);
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            peer.write(OK);
            peer.readHead();
            peer.write(OK);
            done.await();
        });
        answered(send(receiver.url()), 200);

        answered(send(new OutboundRequest("POST", Target.parse(receiver.url()), List.of(), LARGE, SHORT, null)), 200);
    }

    @ParameterizedTest
    @ValueSource(strings = {OK, UNTIL_CLOSE})
    void anEarlySuccessCountsThoughTheReceiverHangsUp(String answer) {
        RawReceiver receiver = receiver(peer -> {
            peer.readHead();
            peer.write(answer);
        });

        answered(send(new OutboundRequest("POST", Target.parse(receiver.url()), List.of(), LARGE, AMPLE, null)), 200);
    }

    @Test
    void soItDoesOverTls() {
        RawReceiver receiver = secured("TLSv1.3", (peer, plain) -> {
            peer.readHead();
            peer.write(OK);
            plain.close();
        });

        answered(sendSecurely(receiver, new byte[6 << 20]), 200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "H", "HTTP/1.1 408 Request Timeout\r\n", OK})
    void anythingThatComesUnaskedClosesAnIdleConnection(String unasked) {
        CountDownLatch idle = new CountDownLatch(1);
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            peer.write(OK);
            idle.await();
            peer.write(unasked);
            peer.awaitClose();
        });
        answered(send(receiver.url()), 200);

        idle.countDown();

        eventually(() -> receiver.ended.get() == 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ok", "\r\n", "0\r\n\r\n", "<H1>HTTH", "served over http/1.1\n"})
    void leftOversThatComeOnlyAfterTheNextRequestDoNotFailIt(String leftOver) {
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            peer.write("HTTP/1.1 204 No Content\r\n\r\n");
            answering(leftOver + OK).run(peer);
        });

        answered(send(receiver.url()), 204);
        answered(send(receiver.url()), 200);
        answered(send(receiver.url()), 204);

        assertThat(receiver.requests).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ok",
                "Upstream said HTTP/1.1 200 OK\n",
                "HTP/1.1 500\r\n\r\nHTTP/1.1 200 OK\r\n",
                "See HTTP/1.1 docs\n"
            })
    void whatMayBeLeftOversOrTheAnswerIsSettledOnANewConnection(String doubtful) {
        RawReceiver receiver = receiver(peer -> {
            if (peer.number > 1) {
                answering("HTTP/1.1 500 Oops\r\nContent-Length: 0\r\n\r\n").run(peer);
                return;
            }
            peer.readRequest();
            peer.write(OK);
            peer.readRequest();
            peer.write(doubtful);
        });

        answered(send(receiver.url()), 200);

        answered(send(receiver.url()), 500);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void oneThatHasAnsweredTwiceGetsAConnectionForEachRequest(boolean late) {
        CountDownLatch idle = new CountDownLatch(1);
        RawReceiver receiver = receiver(peer -> {
            if (peer.number > 1) {
                answering(OK).run(peer);
                return;
            }
            peer.readRequest();
            peer.write(late ? OK : OK + OK);
            idle.await();
            peer.write(late ? OK : "");
            peer.awaitClose();
        });
        answered(send(receiver.url()), 200);
        idle.countDown();
        eventually(() -> receiver.ended.get() == 1);

        answered(send(receiver.url()), 200);
        answered(send(receiver.url()), 200);

        assertThat(receiver.accepted).hasValue(3);
    }

    @ParameterizedTest
    @CsvSource({"TLSv1.3, true", "TLSv1.3, false", "TLSv1.2, true", "TLSv1.2, false"})
    void aBodyMayEndWithEitherTlsOrTheSocket(String protocol, boolean closeNotify) {
        CountDownLatch done = new CountDownLatch(1);
        closing(done::countDown);
        RawReceiver receiver = secured(protocol, (peer, plain) -> {
            peer.readRequest();
            peer.write(UNTIL_CLOSE);
            (closeNotify ? peer.socket : plain).shutdownOutput();
            done.await();
        });

        assertThat(answered(sendSecurely(receiver, new byte[2]), 200).body())
                .asString()
                .isEqualTo("ok");
    }

    private RawReceiver secured(String protocol, LayeredTls.Script script) {
        return receiver(LayeredTls.around(protocol, script));
    }

    private RequestOutcome sendSecurely(RawReceiver receiver, byte[] body) {
        return send(LayeredTls.post(receiver, body));
    }
}

package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.wire.egress.RequestOutcome.Answered;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadReceiverTest extends EgressFixture {
    @Test
    void oneThatNeverAnswersTimesOutAndIsDisconnected() {
        RawReceiver receiver = connectedTo(RawReceiver.Peer::awaitClose);

        RequestOutcome exchange = send(post(receiver.url(), SHORT, null));

        assertThat(failed(exchange, Failure.TIMEOUT))
                .isEqualTo(
                        "The request to 127.0.0.1:%d timed out after 0.4 s while waiting for the answer.",
                        receiver.port());
        assertThat(exchange.duration()).isGreaterThanOrEqualTo(SHORT);
        eventually(() -> receiver.ended.get() == 1);
        assertThat(receiver.accepted).hasValue(1);
    }

    @Test
    void aSuccessWhoseBodyDripsPastTheDeadlineTimesOut() {
        RawReceiver receiver = connectedTo(peer -> {
            peer.readRequest();
            peer.write("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n");
            while (true) {
                peer.write("1\r\n.\r\n");
                Thread.sleep(20);
            }
        });

        assertThat(failed(send(post(receiver.url(), SHORT, null)), Failure.TIMEOUT))
                .endsWith("while reading the answer.");
        eventually(() -> receiver.ended.get() == 1);
    }

    @Test
    void oneThatDoesNotReadIsDisconnectedAtTheDeadline() {
        RawReceiver receiver = connectedTo(peer -> {
            // Endless interim answers reveal when the socket is really closed, without reading from it.
            peer.in.read();
            while (true) {
                peer.write("HTTP/1.1 100 Continue\r\n\r\n");
                Thread.sleep(20);
            }
        });

        failed(
                send(new OutboundRequest(
                        "POST", Target.parse(receiver.url()), List.of(), new byte[16 << 20], SHORT, null)),
                Failure.TIMEOUT);
        eventually(() -> receiver.ended.get() == 1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Content-Length: 5000000000\r\n\r\n", "\r\n", "Transfer-Encoding: chunked\r\n\r\nfffffff\r\n"})
    void anEndlessBodyIsCutOff(String framing) {
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            peer.write("HTTP/1.1 200 OK\r\n" + framing);
            while (true) {
                peer.write("x".repeat(9000));
            }
        });

        Answered answer = answered(send(receiver.url()), 200);

        assertThat(answer.truncated()).isTrue();
        assertThat(answer.body()).hasSize(20_000).containsOnly('x');
        eventually(() -> receiver.ended.get() == 1);
    }

    @Test
    void aBinaryBodyOfExactlyTheLimitIsKeptWholeAndNotDecompressed() {
        String body = "\u001f\u008b\0\u00ff".repeat(5000);
        RawReceiver receiver = receiver(
                answering("HTTP/1.1 500 Oops\r\nContent-Encoding: gzip\r\nContent-Length: 20000\r\n\r\n" + body));

        Answered answer = answered(send(receiver.url()), 500);

        assertThat(answer.truncated()).isFalse();
        assertThat(answer.body()).isEqualTo(body.getBytes(ISO_8859_1));
    }

    @Test
    void aBodyMayEndWithTheConnection() {
        assertThat(answered(send(saying("HTTP/1.0 200 OK\r\n\r\ndone").url()), 200)
                        .body())
                .asString()
                .isEqualTo("done");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SSH-2.0-OpenSSH_9.2\r\n",
                "HTTP/1.1 abc OK\r\n\r\n",
                "HTTP/7.0 200 OK\r\n\r\n",
                "Too many open files\r\n\r\n",
                "HTTP/1.1 200 OK\r\nContent-Length: -5\r\n\r\n",
                "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n"
            })
    void brokenHttpIsABadResponse(String answer) {
        assertThat(failed(send(saying(answer).url()), Failure.BAD_RESPONSE))
                .contains("is not valid HTTP/1.1")
                .doesNotContain("https");
    }

    @Test
    void anAnswerInTlsSuggestsHttps() {
        assertThat(failed(send(saying("\25\3\1\0\2\2F").url()), Failure.BAD_RESPONSE))
                .contains("https://");
    }

    @Test
    void headersAreBounded() {
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            peer.write("HTTP/1.1 200 OK\r\n");
            while (true) {
                peer.write("X-More: " + "x".repeat(500) + "\r\n");
            }
        });

        assertThat(failed(send(receiver.url()), Failure.BAD_RESPONSE)).contains("307200 bytes of headers");
    }

    @Test
    void aRedirectIsNotFollowedNorACookieKept() {
        RawReceiver receiver = receiver(
                answering("HTTP/1.1 303 See Other\r\nLocation: /next\r\nSet-Cookie: a=b\r\nContent-Length: 0\r\n\r\n"));

        assertThat(answered(send(receiver.url()), 303).header("location")).contains("/next");
        send(receiver.url());

        assertThat(receiver.requests).hasSize(2).containsOnly(receiver.requests.get(0));
    }

    @Test
    void interimAnswersAreSkipped() {
        RawReceiver receiver = receiver(answering(
                "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 103 Early Hints\r\n\r\n" + OK));

        answered(send(receiver.url()), 200);
        answered(send(receiver.url()), 200);

        assertThat(receiver.accepted).hasValue(1);
    }

    @Test
    void anUnaskedSwitchOfProtocolEndsTheConnection() {
        RawReceiver receiver = receiver(answering("HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\n\r\n"));

        answered(send(receiver.url()), 101);

        eventually(() -> receiver.ended.get() == 1);
    }

    @Test
    void aNewConnectionThatIsClosedUnansweredIsNotRetried() {
        RawReceiver receiver = saying("");

        assertThat(failed(send(receiver.url()), Failure.CONNECTION_CLOSED)).endsWith("while waiting for the answer.");
        assertThat(receiver.accepted).hasValue(1);
    }

    @Test
    void oneThatResetsEachConnectionAtOnceIsNeverTakenForOurFault() {
        RawReceiver receiver = receiver(peer -> peer.socket.setSoLinger(true, 0));

        for (int i = 0; i < 100; i++) {
            String url = i % 2 == 0 ? receiver.url() : receiver.url().replace("http", "https");
            failed(send(url), Failure.CONNECTION_CLOSED);
        }
    }

    @Test
    void anAnswerGivenBeforeTheRequestWasReadIsKept() {
        RawReceiver receiver = receiver(peer -> {
            peer.readHead();
            peer.write("HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n");
        });
        var large =
                new OutboundRequest("POST", Target.parse(receiver.url()), List.of(), new byte[4 << 20], AMPLE, null);

        for (int i = 0; i < 20; i++) {
            answered(send(large), 413);
        }
    }

    @Test
    void aBodyThatIsCutShortFails() {
        RawReceiver receiver = saying("HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nhalf");

        assertThat(failed(send(receiver.url()), Failure.CONNECTION_CLOSED)).endsWith("while reading the answer.");
    }

    @Test
    void aRefusalNamesTheHostAndNotItsAddress() throws IOException {
        int port = refusingPort();

        assertThat(failed(send("http://receiver.test:" + port), Failure.CONNECTION_REFUSED))
                .startsWith("receiver.test:" + port + " refused the connection.")
                .doesNotContain("127.0.0.1");
    }

    /** Answers once and hangs up. */
    private RawReceiver saying(String answer) {
        return receiver(peer -> {
            peer.readRequest();
            peer.write(answer);
        });
    }

    /** Runs the script on a connection that is already open, so that a short deadline is not spent on connecting. */
    private RawReceiver connectedTo(RawReceiver.Script script) {
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            peer.write(OK);
            script.run(peer);
        });
        answered(send(receiver.url()), 200);
        return receiver;
    }
}

package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.wire.egress.RequestOutcome.Answered;
import io.vertx.core.Future;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnswerMemoryTest extends EgressFixture {
    private static final String STATUS = "HTTP/1.1 200 OK\r\n";
    private static final String CHUNKED = STATUS + "Transfer-Encoding: chunked\r\n\r\n";
    private static final String MANY_HEADERS = ("X-More: " + "h".repeat(300) + "\r\n").repeat(90);

    /** Of TLS, announcing 16,384 bytes. */
    private static final byte[] UNFINISHED_RECORD = Arrays.copyOf(new byte[] {23, 3, 3, 64, 0}, 16_000);

    private final CountDownLatch goOn = new CountDownLatch(1);

    @Test
    void anOrdinaryAnswerNeverAsksForRoom() {
        RawReceiver receiver = receiver(answering(STATUS + "X-Usual: of about this length\r\n".repeat(15)
                + "Content-Length: 500\r\n\r\n" + "b".repeat(500)));

        assertThat(answered(send(receiver.url()), 200).headers()).hasSize(16);
        answered(send(receiver.url()), 200);

        assertThat(allowance.asked).hasValue(0);
        assertThat(receiver.accepted).hasValue(1);
    }

    @Test
    void aStalledBodyIsCountedUntilItIsWhole() {
        Future<RequestOutcome> pending = stalled(STATUS + "Content-Length: 20000\r\n\r\n" + "b".repeat(19_999), "b");
        eventually(() -> allowance.held.get() >= 19_999 - Egress.UNCOUNTED_BYTES);
        goOn.countDown();

        Answered answer = answered(join(pending), 200);
        assertThat(answer.body()).hasSize(20_000);
        assertThat(answer.truncated()).isFalse();
        assertThat(allowance.held).hasValue(0);
    }

    @Test
    void withoutRoomLessIsKeptAndTheInstructionsStillAre() {
        allowance.most = 0;
        Future<RequestOutcome> pending = stalled(
                STATUS + MANY_HEADERS,
                "Retry-After: 120\r\nWebhook-Delivery: disable\r\nContent-Length: 20000\r\n\r\n" + "b".repeat(20_000));
        eventually(() -> allowance.refused.get() > 0);
        goOn.countDown();

        Answered answer = answered(join(pending), 200);
        assertThat(answer.truncated()).isTrue();
        assertThat(answer.body()).hasSize(1024).containsOnly('b');
        assertThat(answer.bytes()).isLessThanOrEqualTo(Egress.UNCOUNTED_BYTES);
        assertThat(answer.header("retry-after")).contains("120");
        assertThat(answer.header("webhook-delivery")).contains("disable");
    }

    @Test
    void aShortenedAnswerMustStillBeWhole() {
        allowance.most = 0;
        Future<RequestOutcome> pending = stalled(STATUS + "Content-Length: 20000\r\n\r\n" + "b".repeat(19_999), "");
        eventually(() -> allowance.refused.get() > 0);
        goOn.countDown();

        failed(join(pending), Failure.CONNECTION_CLOSED);
    }

    @Test
    void onlyTheHeadersThatAreStoredAreKept() {
        RawReceiver receiver = receiver(answering(
                STATUS + "Set-Cookie: a=b\r\n" + MANY_HEADERS + "Retry-After: 7\r\nContent-Length: 0\r\n\r\n"));

        Answered answer = answered(send(receiver.url()), 200);

        assertThat(answer.headers()).hasSize(1 + 13 + 2).startsWith(new Header("Set-Cookie", ""));
        assertThat(answer.header("retry-after")).contains("7");
    }

    @Test
    void aLongLineNeedsNoRoomAndItsInstructionIsKept() {
        RawReceiver receiver = receiver(answering(STATUS + "X-Long: " + "v".repeat(200_000) + "\r\nRetry-After: 7"
                + " ".repeat(9000) + "\r\nContent-Length: 0\r\n\r\n"));

        assertThat(answered(send(receiver.url()), 200).headers())
                .containsExactly(new Header("Retry-After", "7"), new Header("Content-Length", "0"));
        assertThat(allowance.asked).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 503})
    void aHeadThatCannotBeHeldLeavesTheStatusToDecide(int status) {
        String head = "HTTP/1.1 " + status + " X\r\nRetry-After: 9\r\nA: b\r\n";

        Answered answer = answered(stalledInARecordWithoutRoom(head), status);

        assertThat(answer.truncated()).isTrue();
        assertThat(answer.header("retry-after")).contains("9");
    }

    @Test
    void withoutAFinalStatusThatFailsTheAttempt() {
        RequestOutcome outcome = stalledInARecordWithoutRoom("HTTP/1.1 103 Early Hints\r\n");

        assertThat(failed(outcome, Failure.CONNECTION_CLOSED)).contains("memory");
    }

    @Test
    void anAnswerThatMustBeWholeHasItsRoomBeforeTheRequestIsSent() {
        allowance.wholeAnswer = true;
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            allowance.most = 0;
            peer.write(STATUS + MANY_HEADERS + "Content-Length: 20000\r\n\r\n" + "b".repeat(19_999));
            goOn.await();
            peer.write("b");
        });
        closing(goOn::countDown);
        Future<RequestOutcome> pending = egress.send(post(receiver.url(), AMPLE, null), allowance);
        eventually(() -> allowance.most == 0);

        failed(send(receiver.url()), Failure.LOCAL);
        goOn.countDown();

        assertThat(answered(join(pending), 200).body()).hasSize(20_000);
        assertThat(receiver.requests).hasSize(1);
    }

    @Test
    void aBodyInChunksOfFourBytesIsKeptWhole() {
        RawReceiver receiver = receiver(answering(CHUNKED + "4\r\nbbbb\r\n".repeat(5000) + "0\r\n\r\n"));

        Answered answer = answered(send(receiver.url()), 200);

        assertThat(answer.body()).hasSize(20_000);
        assertThat(answer.truncated()).isFalse();
    }

    @Test
    void trailersThatCannotBeHeldLeaveTheStatusToDecide() {
        assertThat(answered(stalledInARecordWithoutRoom(CHUNKED + "0\r\n"), 200).truncated())
                .isTrue();
    }

    @Test
    void anIdleConnectionIsCountedToo() {
        RawReceiver receiver = receiver(LayeredTls.around("TLSv1.3", (peer, plain) -> {
            peer.readRequest();
            peer.write(OK);
            goOn.await();
            plain.getOutputStream().write(UNFINISHED_RECORD);
            peer.awaitClose();
        }));
        answered(send(LayeredTls.post(receiver, new byte[0])), 200);

        allowance.most = 0;
        goOn.countDown();

        eventually(() -> receiver.ended.get() == 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a:b\r\n", " folded\r\n"})
    void aHeadOfTooManyLinesIsABadResponse(String line) {
        RawReceiver receiver =
                receiver(answering(STATUS + "Content-Length: 0\r\na:b\r\n" + line.repeat(5000) + "\r\n"));

        assertThat(failed(send(receiver.url()), Failure.BAD_RESPONSE)).contains("5000 lines");
    }

    @ParameterizedTest
    @ValueSource(strings = {"HTTP/1.1 102 Processing\r\n\r\n", "\r\n"})
    void soIsAnEndlessPrelude(String piece) {
        failed(send(endless("", piece).url()), Failure.BAD_RESPONSE);
    }

    @Test
    void theHeadersOfInterimAnswersAndTrailersAreNotTheAnswers() {
        RawReceiver receiver = receiver(answering("HTTP/1.1 103 Early Hints\r\nRetry-After: 1\r\n\r\n" + CHUNKED
                + "3\r\na\nb\r\n1;x=y\r\n\n\r\n0\r\nWebhook-Delivery: disable\r\n\r\n"));

        Answered answer = answered(send(receiver.url()), 200);

        assertThat(answer.headers()).containsExactly(new Header("Transfer-Encoding", "chunked"));
        assertThat(answer.body()).asString().isEqualTo("a\nb\n");
        assertThat(answer.truncated()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4000})
    void aBodyThatIsMostlyFramingIsCutOff(int extension) {
        Answered answer = answered(
                send(endless(CHUNKED, "1;" + "e".repeat(extension) + "\r\nb\r\n")
                        .url()),
                200);

        assertThat(answer.truncated()).isTrue();
        assertThat(answer.body().length).isBetween(1, 25 * 1024 / (extension + 6));
    }

    @Test
    void theAnswerToHeadHasNoBody() {
        RawReceiver receiver = receiver(answering(STATUS + "Content-Length: 5\r\n\r\n"));

        answered(
                send(new OutboundRequest("HEAD", Target.parse(receiver.url()), List.of(), new byte[0], AMPLE, null)),
                200);
    }

    @Test
    void aTenantWithManyIdleConnectionsPushesOutItsOwn() {
        RawReceiver quiet = receiver(answering(OK));
        answered(send(quiet.url()), 200);

        for (int i = 0; i < 2 * IDLE_CAPACITY; i++) {
            OutboundRequest request = post(receiver(answering(OK)).url(), AMPLE, null);
            answered(join(egress.send(request, new CountingAllowance("busy"))), 200);
        }

        answered(send(quiet.url()), 200);
        assertThat(quiet.accepted).hasValue(1);
    }

    /** Writes the rest, and hangs up, when the test lets it go on. */
    private Future<RequestOutcome> stalled(String start, String rest) {
        closing(goOn::countDown);
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            peer.write(start);
            goOn.await();
            peer.write(rest);
        });
        return egress.send(post(receiver.url(), AMPLE, null), allowance);
    }

    private RequestOutcome stalledInARecordWithoutRoom(String start) {
        RawReceiver receiver = receiver(LayeredTls.around("TLSv1.3", (peer, plain) -> {
            peer.readRequest();
            peer.write(start);
            // With room for what the connection already holds, so that it is the record that does not fit.
            allowance.most = allowance.held.get() + 8000;
            plain.getOutputStream().write(UNFINISHED_RECORD);
            peer.awaitClose();
        }));
        return send(LayeredTls.post(receiver, new byte[0]));
    }

    private RawReceiver endless(String start, String piece) {
        return receiver(peer -> {
            peer.readRequest();
            peer.write(start);
            while (true) {
                peer.write(piece.repeat(100));
            }
        });
    }
}

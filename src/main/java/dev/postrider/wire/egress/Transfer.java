package dev.postrider.wire.egress;

import dev.postrider.wire.vertx.StagedWebClient;
import dev.postrider.wire.vertx.VertxInternals;
import io.netty.buffer.ByteBuf;
import io.vertx.core.Future;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;

/** One request on one connection: sets a new connection up, sends, reads the answer, and tells its {@link Call} once. */
final class Transfer {
    /** No receiver is expected to give up on a handshake sooner. */
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(1);

    private final Call call;
    private final EventLoopClient loop;
    private final OutboundConnection connection;
    private final WireRequest request;
    private final KeptAnswer answer = new KeptAnswer();
    private final AnswerParser parser;
    private final Reservation answerMemory;

    /** Whether the connection came from the idle ones, and so may have been closed without our knowing. */
    private final boolean reused;

    private Stage stage;
    private long receivedBefore;
    private boolean sent;
    private boolean over;

    /** Whether the answer began before the whole request had left. */
    private boolean answeredEarly;

    Transfer(Call call, EventLoopClient loop, OutboundConnection connection, WireRequest request, boolean reused) {
        this.call = call;
        this.loop = loop;
        this.connection = connection;
        this.request = request;
        this.reused = reused;
        this.parser = new AnswerParser(answer, request.isHead(), request.bodyBytes(), reused);
        this.answerMemory = new Reservation(call.allowance, Egress.UNCOUNTED_BYTES);
        this.stage = loop.proxy == null ? Stage.CONNECTING : Stage.TUNNELING;
    }

    void start() {
        receivedBefore = connection.received();
        loop.client.send(
                request.head(loop.client.requests(), connection),
                request.body(),
                new StagedWebClient.Handlers(this::connected, HttpClientResponse::resume, this::failed));
    }

    Stage stage() {
        return sent && parser.finalStatus() != 0 ? Stage.READING : stage;
    }

    /** Whether we only wait so that the receiver gets the rest of the request. */
    boolean isAnswered() {
        return sent && parser.isSettled();
    }

    int lineBytes() {
        return parser.heldBytes();
    }

    /** From then on the receiver may have acted, so the request must not be put off. */
    boolean isSent() {
        return sent;
    }

    QueueTime queueTime() {
        return call.queueTime;
    }

    Allowance.Need need() {
        if (!sent) {
            return Allowance.Need.UNSENT;
        }
        return parser.finalStatus() == 0 || call.allowance.needsWholeAnswer()
                ? Allowance.Need.OUTCOME
                : Allowance.Need.SPARE;
    }

    /** Closes the connection, unless the transfer has already ended. */
    void abort() {
        if (!over) {
            end();
            connection.abort();
        }
    }

    /** The answer is not yet whole, so what has come of it needs room. */
    void awaitMore() {
        if (!call.allowance.needsWholeAnswer() && !answerMemory.resize(answer.bytes(), Allowance.Need.SPARE)) {
            answer.shorten();
            answerMemory.release();
        }
    }

    /** If the status is known, it counts, as for a body that is too long. */
    void endEarly(ConnectionMemory.Excess excess) {
        loop.run(() -> {
            boolean known = excess == ConnectionMemory.Excess.MEMORY ? parser.finalStatus() != 0 : parser.hasHead();
            if (sent && known) {
                complete();
                return;
            }
            abort();
            switch (excess) {
                case TLS -> call.fail(FailureDetail.tooMuchTls(request.target));
                case MEMORY -> {
                    if (sent) {
                        call.fail(FailureDetail.noRoomForStatus(request.target));
                    } else {
                        call.outOfRoom();
                    }
                }
            }
        });
    }

    void read(ByteBuf bytes) {
        answeredEarly |= !sent || connection.isWriting();
        if (sent && parser.hasEnded()) {
            // More could come without end, while the rest of the request is written.
            connection.setReading(false);
            return;
        }
        parser.read(bytes);
        if (parser.hasStrayBytes()) {
            loop.idleConnections.distrust(connection.key, loop.now());
        }
        if (sent && parser.hasEnded()) {
            loop.run(this::answerEnded);
        }
    }

    /** Goes by the status, with what has come of the body. */
    void complete() {
        if (over) {
            return;
        }
        end();
        if (parser.allowsReuse() && !answeredEarly && connection.isReusable()) {
            connection.endExchange(parser.keptOpenFor());
            loop.idleConnections.put(connection, loop.now());
        } else {
            connection.abort();
        }
        call.answered(parser.finalStatus(), answer, !parser.isWhole());
    }

    private void end() {
        over = true;
        connection.carry(null);
        answerMemory.release();
    }

    private void connected(HttpClientRequest outgoing, Runnable write) {
        boolean isNew =
                connection.adopt(VertxInternals.channelOf(outgoing.connection()), loop.certificates, call.allowance);
        // Errors reach us through the request. Without handlers of their own, Vert.x would also log them.
        outgoing.exceptionHandler(error -> {});
        outgoing.connection().exceptionHandler(error -> {});
        if (over) {
            connection.abort();
            return;
        }
        receivedBefore = connection.received();
        connection.carry(this);
        if (!connection.memory().nextRequest(call.allowance)) {
            abort();
            call.connectionWasStale();
            return;
        }
        if (!isNew) {
            send(write);
            return;
        }
        openTunnel()
                .compose(tunnel -> startTls())
                .onComplete(ready -> loop.later(() -> call.step(() -> sendFirst(write))), this::failedInNetty);
    }

    private Future<Void> openTunnel() {
        Proxy proxy = loop.proxy;
        ProxyProbe probe = loop.health.proxyProbe;
        if (proxy == null || probe == null) {
            return Future.succeededFuture();
        }
        long askedAt = System.nanoTime();
        return proxy.tunnelTo(connection.address, request.target.port())
                .open(connection.channel())
                .onSuccess(opened -> probe.tunnelOpened(askedAt));
    }

    private Future<Void> startTls() {
        if (!connection.key.https()) {
            stage = Stage.WAITING;
            // A receiver may answer at once and end its side, on which Netty would close ours with the request unsent.
            connection.setReading(false);
            return Future.succeededFuture();
        }
        stage = Stage.HANDSHAKING;
        return connection.startTls(loop.tlsFor(connection.key).engineFor(request.target));
    }

    private void sendFirst(Runnable write) {
        if (over) {
            return;
        }
        if (!connection.channel().isActive()) {
            // Whatever has come is no answer to this request.
            failed(new ClosedChannelException());
            return;
        }
        send(write);
        if (over) {
            return;
        }
        if (!connection.key.https()) {
            connection.setReading(true);
        }
        // Only a request on a reused connection is ever sent again.
        if (!reused) {
            connection.whenFlushed(request::releaseBody);
        }
        if (parser.hasEnded()) {
            answerEnded();
        }
    }

    private void send(Runnable write) {
        if (call.allowance.needsWholeAnswer()) {
            answer.keepFewHeaders();
            // Spare room, so that servers which never answer leave some for handshakes.
            if (!answerMemory.resize(Egress.UNCOUNTED_BYTES + Egress.MAX_RESPONSE_BYTES, Allowance.Need.SPARE)) {
                abort();
                call.outOfRoom();
                return;
            }
        }
        stage = Stage.WAITING;
        sent = true;
        write.run();
    }

    private void answerEnded() {
        AnswerFault fault = parser.fault();
        if (parser.isInDoubt()) {
            abort();
            call.connectionWasStale();
        } else if (fault != null) {
            abort();
            call.fail(FailureDetail.ofAnswer(request.target, fault));
        } else if (parser.finalStatus() / 100 == 2 && connection.isWriting()) {
            // The receiver may read the request after answering it, and would never get the message again.
            connection.whenFlushed(() -> loop.run(this::complete));
        } else {
            complete();
        }
    }

    private void failedInNetty(Throwable error) {
        loop.run(() -> failed(error));
    }

    private void failed(Throwable error) {
        if (over) {
            return;
        }
        if (sent && FailureDetail.isClosing(error)) {
            parser.endOfInput();
        }
        if (sent && (parser.hasEnded() || parser.isSettled() || parser.isInDoubt())) {
            answerEnded();
            return;
        }
        abort();
        boolean answerBegan = connection.received() > receivedBefore;
        if (reused && !answerBegan) {
            call.connectionWasStale();
        } else if (stage.isDialing()) {
            call.dialFailed(FailureDetail.ofDialing(request.target, connection.address, error, loop.proxy != null));
        } else {
            FailureDetail problem = FailureDetail.ofConnection(request.target, error, stage());
            boolean tiredOfUs = !sent
                    && problem.failure() == Failure.CONNECTION_CLOSED
                    && call.queueTime.nanos() >= LEAST_PATIENCE.toNanos();
            call.fail(tiredOfUs ? FailureDetail.NO_THREAD : problem);
        }
    }
}

package dev.postrider.dispatch.attempt;

import dev.postrider.base.share.Account;
import dev.postrider.base.share.Holdings;
import dev.postrider.base.share.Share;
import dev.postrider.base.share.Turns;
import dev.postrider.wire.egress.Allowance;
import dev.postrider.wire.egress.Egress;
import dev.postrider.wire.egress.RequestOutcome;
import io.vertx.core.Future;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Divides what receivers can make a node spend: memory for answers until they are stored, and threads for handshakes. */
@Singleton
public final class Allowances {
    private static final Share SPARE = new Share(0.4, 0.8);
    private static final Share UNSENT = new Share(0.6, 0.85);
    private static final Share OUTCOME = new Share(0.7, 0.85);
    private static final Share HANDSHAKES = new Share(0.8, 1);

    /** Of so many turns that applications never compete for them. */
    private static final Share TWO_EACH = new Share(1, 2.5 / Integer.MAX_VALUE);

    /** So that the largest request which the limits allow fits when it is alone. */
    private static final long FEWEST_BYTES = 8 << 20;

    private final Holdings memory;
    private final Turns turns;
    private final ThreadPoolExecutor threads;

    // Early steps pass these on their way to the threads. So in a burst the handshakes that hold most memory end
    // about as fast as others get that far, and the rest wait where they hold none.
    private final Turns beforeKeys = new Turns(Integer.MAX_VALUE, TWO_EACH);
    private final Turns beforeHello = new Turns(Integer.MAX_VALUE, TWO_EACH);

    /** Guarded by itself. */
    private final Map<String, Long> bytesByEndpoint = new HashMap<>();

    @Inject
    Allowances() {
        this(Math.max(FEWEST_BYTES, Runtime.getRuntime().maxMemory() / 16));
    }

    Allowances(long bytes) {
        int size = Runtime.getRuntime().availableProcessors() + 1;
        this.memory = new Holdings(bytes);
        this.turns = new Turns(size, HANDSHAKES);
        this.threads = new ThreadPoolExecutor(size, size, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), work -> {
            Thread thread = new Thread(work, "postrider-handshake");
            thread.setDaemon(true);
            return thread;
        });
        threads.allowCoreThreadTimeOut(true);
    }

    /** Counts an outcome that waits to be stored, or shortens its answer. {@link #release} the one that it returns. */
    public AttemptOutcome hold(Account account, AttemptOutcome outcome) {
        long bytes = countedBytes(outcome);
        if (bytes > 0
                && !memory.takeIfRoom(account, SPARE, bytes)
                && outcome instanceof AttemptOutcome.Attempted attempt
                && attempt.exchange() instanceof RequestOutcome.Answered answer) {
            return new AttemptOutcome.Attempted(
                    attempt.startedAt(),
                    attempt.url(),
                    attempt.signature(),
                    attempt.extraHeaders(),
                    answer.shortened());
        }
        return outcome;
    }

    public void release(Account account, AttemptOutcome outcome) {
        long bytes = countedBytes(outcome);
        if (bytes > 0) {
            memory.giveBack(account, bytes);
        }
    }

    Allowance of(Account account, String endpointId) {
        return new Part(account, endpointId, false);
    }

    /** For an answer that is of no use unless it is whole. An endpoint has one such request at a time. */
    Allowance forWholeAnswer(Account account) {
        return new Part(account, UUID.randomUUID().toString(), true);
    }

    private static Future<Void> caughtUp(Executor eventLoop) {
        return Future.future(reached -> eventLoop.execute(reached::complete));
    }

    private static long countedBytes(AttemptOutcome outcome) {
        return outcome instanceof AttemptOutcome.Attempted attempt
                        && attempt.exchange() instanceof RequestOutcome.Answered answer
                ? answer.bytes() - Egress.UNCOUNTED_BYTES
                : 0;
    }

    private final class Part implements Allowance {
        private final Account account;
        private final String endpointId;
        private final boolean wholeAnswer;

        Part(Account account, String endpointId, boolean wholeAnswer) {
            this.account = account;
            this.endpointId = endpointId;
            this.wholeAnswer = wholeAnswer;
        }

        @Override
        public String tenant() {
            return account.tenant();
        }

        @Override
        public boolean needsWholeAnswer() {
            return wholeAnswer;
        }

        @Override
        public boolean take(long bytes, Need need) {
            synchronized (bytesByEndpoint) {
                boolean fits = bytes <= room(need);
                if (fits) {
                    add(bytes);
                }
                return fits;
            }
        }

        @Override
        public boolean hasSpare() {
            synchronized (bytesByEndpoint) {
                return room(Need.SPARE) > 0;
            }
        }

        @Override
        public void giveBack(long bytes) {
            synchronized (bytesByEndpoint) {
                add(-bytes);
            }
        }

        @Override
        public void compute(Runnable work, Step step, Executor eventLoop) {
            switch (step) {
                case MAKING_KEYS -> beforeKeys.during(account, () -> beforeHello.during(account, () -> inTurn(work)));
                // The later steps also wait for the event loop, so hellos must not run ahead of it.
                case READING_HELLO ->
                    beforeHello.during(account, () -> inTurn(work).compose(done -> caughtUp(eventLoop)));
                case LATER -> inTurn(work);
            }
        }

        private Future<Void> inTurn(Runnable work) {
            return turns.during(account, () -> Future.fromCompletionStage(CompletableFuture.runAsync(work, threads)));
        }

        /** An endpoint may hold half of what its application's other endpoints leave. */
        private long room(Need need) {
            Share share = switch (need) {
                case SPARE -> SPARE;
                case UNSENT -> UNSENT;
                case OUTCOME -> OUTCOME;
            };
            return (memory.room(account, share) - bytesByEndpoint.getOrDefault(endpointId, 0L)) / 2;
        }

        private void add(long bytes) {
            memory.take(account, bytes);
            if (bytesByEndpoint.merge(endpointId, bytes, Long::sum) == 0) {
                bytesByEndpoint.remove(endpointId);
            }
        }
    }
}

package dev.postrider.wire.egress;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Whether one thing that all requests depend on is down. A request can only raise the question, since a tenant chooses
 * how its requests fail. A check of our own answers it, and is repeated for as long as it fails.
 */
final class OutageWatch {
    private static final Logger LOG = Logger.getLogger(OutageWatch.class);

    /** What a request that ran into the outage is told. */
    final FailureDetail detail;

    private final String subject;
    private final Callable<Optional<String>> check;
    private final Duration betweenChecks;
    private final LongSupplier nanoTime;
    private final ScheduledThreadPoolExecutor thread;

    /** Each needs a check that began after it was asked. */
    private final List<CompletableFuture<Boolean>> questions = new ArrayList<>();

    private volatile boolean up = true;
    private @Nullable Long lastOutageEndedAt;
    private long nextCheckAt = System.nanoTime();
    private boolean checking;
    private boolean suspected;

    /** @param check blocks, and gives what is wrong in the operator's words */
    OutageWatch(String subject, FailureDetail detail, Callable<Optional<String>> check, EgressOptions options) {
        this.subject = subject;
        this.detail = detail;
        this.check = check;
        this.betweenChecks = options.patience().dividedBy(4);
        this.nanoTime = options.nanoTime();
        this.thread = new ScheduledThreadPoolExecutor(1, task -> {
            Thread checker = new Thread(task, "postrider-egress-check");
            checker.setDaemon(true);
            return checker;
        });
    }

    boolean isUp() {
        return up;
    }

    /** Has it checked soon. */
    @SuppressWarnings("FutureReturnValueIgnored")
    synchronized void suspect() {
        suspected = true;
        if (!checking && !thread.isShutdown()) {
            checking = true;
            thread.schedule(this::checkNow, nextCheckAt - System.nanoTime(), TimeUnit.NANOSECONDS);
        }
    }

    /** Whether it is down now, or was within that time. The future never fails. */
    synchronized CompletableFuture<Boolean> wasDownWithin(Duration time) {
        boolean endedSince = lastOutageEndedAt != null && nanoTime.getAsLong() - lastOutageEndedAt <= time.toNanos();
        if (!up || endedSince || thread.isShutdown()) {
            return CompletableFuture.completedFuture(true);
        }
        CompletableFuture<Boolean> question = new CompletableFuture<>();
        questions.add(question);
        suspect();
        return question;
    }

    /** What has not been judged is not held against its receiver. */
    synchronized void close() {
        thread.shutdownNow();
        answer(questions.size(), true);
    }

    private void checkNow() {
        int asked = beginCheck();
        Optional<String> fault;
        try {
            fault = check.call();
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
            return;
        } catch (Exception e) {
            fault = Optional.of("it could not be checked (" + e + ")");
        }
        endCheck(asked, fault);
    }

    private synchronized int beginCheck() {
        suspected = false;
        return questions.size();
    }

    private synchronized void endCheck(int asked, Optional<String> fault) {
        if (thread.isShutdown()) {
            return;
        }
        if (up && fault.isPresent()) {
            LOG.errorf("Deliveries wait, because %s is down: %s", subject, fault.get());
        } else if (!up && fault.isEmpty()) {
            LOG.infof("Deliveries go on, because %s is back", subject);
            lastOutageEndedAt = nanoTime.getAsLong();
        }
        up = fault.isEmpty();
        answer(up ? asked : questions.size(), !up);
        checking = false;
        nextCheckAt = System.nanoTime() + betweenChecks.toNanos();
        if (suspected || !up) {
            suspect();
        }
    }

    private void answer(int count, boolean down) {
        List<CompletableFuture<Boolean>> first = questions.subList(0, count);
        List<CompletableFuture<Boolean>> answered = List.copyOf(first);
        first.clear();
        answered.forEach(question -> question.complete(down));
    }
}

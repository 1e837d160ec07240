package dev.postrider.dispatch;

import dev.postrider.base.share.Share;
import dev.postrider.base.share.Turns;
import io.vertx.core.Vertx;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Spreads out the starts of attempts, thousands of which would fill the event loops' queues before anyone else's work. */
final class Starts {
    /** For attempts that will have to connect. Each turn lasts a millisecond, and longer while the loops are busy. */
    private final Turns cold = new Turns(64, new Share(0.5, 0.07));

    /** Each turn lasts one pass of an event loop, so it limits how much is queued there and not the rate. */
    private final Turns bursts = new Turns(64, new Share(0.25, 0.5));

    private final Vertx vertx;
    private final Predicate<Job> getsConnection;
    private final Consumer<Job> attempt;

    Starts(Vertx vertx, Predicate<Job> getsConnection, Consumer<Job> attempt) {
        this.vertx = vertx;
        this.getsConnection = getsConnection;
        this.attempt = attempt;
    }

    /** Endpoints at one host share connections, so one that has long been quiet may have none to make. */
    void start(Job job) {
        if (job.startsAtOnce || getsConnection.test(job)) {
            attempt.accept(job);
        } else {
            startInTurn(job, cold, TimeUnit.MILLISECONDS);
        }
    }

    /**
     * For one of hundreds that become ready together. They are paced even where connections are idle, or they would
     * hold up other tenants. A throttle has spaced its jobs already.
     */
    void startInBurst(Job job) {
        if (!job.startsAtOnce) {
            startInTurn(job, cold, TimeUnit.MILLISECONDS);
        } else if (job.slot == null) {
            startInTurn(job, bursts, TimeUnit.NANOSECONDS);
        } else {
            attempt.accept(job);
        }
    }

    private void startInTurn(Job job, Turns turns, TimeUnit lasting) {
        turns.during(job.endpoint.account(), () -> {
            attempt.accept(job);
            return vertx.timer(1, lasting);
        });
    }
}

package dev.postrider.dispatch;

import dev.postrider.base.db.DatabaseHealth;
import dev.postrider.base.db.PeriodicJobs;
import dev.postrider.base.settings.Role;
import dev.postrider.base.settings.Settings;
import dev.postrider.outbox.Queues;
import dev.postrider.outbox.Wakeups;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import org.jboss.logging.Logger;

/** Starts and stops the worker role, and runs its periodic duties. */
@Singleton
final class Worker {
    private static final Logger LOG = Logger.getLogger(Worker.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(2);
    private static final Duration DRAIN_STEP = Duration.ofMillis(100);

    private final Settings settings;
    private final Dispatcher dispatcher;
    private final Claimer claimer;
    private final WakeupListener listener;
    private final ClaimerWakeup wakeup;
    private final LeaseKeeper leases;
    private final ExpiredLeases expiredLeases;
    private final Wakeups wakeups;
    private final PeriodicJobs jobs;
    private volatile boolean running;

    Worker(
            Settings settings,
            Dispatcher dispatcher,
            Claimer claimer,
            WakeupListener listener,
            ClaimerWakeup wakeup,
            Queues queues,
            Wakeups wakeups,
            DatabaseHealth database,
            PeriodicJobs jobs) {
        this.settings = settings;
        this.dispatcher = dispatcher;
        this.claimer = claimer;
        this.listener = listener;
        this.wakeup = wakeup;
        this.leases = new LeaseKeeper(dispatcher.lanes, queues, database, settings.database());
        this.expiredLeases = new ExpiredLeases(queues, System.nanoTime());
        this.wakeups = wakeups;
        this.jobs = jobs;
    }

    void start(@Observes StartupEvent event) {
        if (settings.has(Role.WORKER)) {
            running = true;
            wakeups.onWake(wakeup::wakeForParkedWork);
            dispatcher.results.start();
            leases.start();
            claimer.start();
            listener.start();
        }
    }

    /** Gives back what has not started, so that other nodes have it at once, and finishes what is in flight. */
    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        if (!running) {
            return;
        }
        running = false;
        wakeups.onWake(wakeups::notifyOthers);
        listener.stop();
        dispatcher.lanes.close();
        claimer.stop(TIMEOUT);

        List<Job> unfinished = drain();
        if (!unfinished.isEmpty()) {
            LOG.warnf("Stopping with %d attempts unfinished; they will be made again", unfinished.size());
            unfinished.forEach(job -> dispatcher.results.add(new Result.Declined(job)));
        }
        leases.leaveQueues();
        wakeups.notifyOthers();
        leases.stop();
        dispatcher.results.close(TIMEOUT);
        listener.awaitStop();
    }

    /** Gives up each queue as soon as its endpoint's limits allow another owner. Gives the jobs that outlast the timeout. */
    private List<Job> drain() throws InterruptedException {
        long deadline = System.nanoTime() + settings.drainTimeout().toNanos();
        int keptBefore = Integer.MAX_VALUE;
        while (true) {
            // The scheduler has stopped by now.
            dispatcher.parkOverdue();
            List<String> kept = dispatcher.lanes.queuesToKeep(System.nanoTime());
            if (kept.size() < keptBefore) {
                keptBefore = kept.size();
                leases.abandonQueuesBut(kept);
                wakeups.notifyOthers();
            }
            List<Job> unfinished = dispatcher.lanes.awaitRecorded(DRAIN_STEP);
            if ((unfinished.isEmpty() && kept.isEmpty()) || System.nanoTime() - deadline >= 0) {
                return unfinished;
            }
            if (unfinished.isEmpty()) {
                // A throttle's last slot has yet to pass.
                Thread.sleep(DRAIN_STEP.toMillis());
            }
        }
    }

    @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void parkOverdue() {
        if (running) {
            dispatcher.parkOverdue();
        }
    }

    @Scheduled(every = "3s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void freeExpiredLeases() {
        if (running) {
            jobs.run("look for expired leases", () -> {
                if (expiredLeases.free(System.nanoTime())) {
                    wakeup.wakeForParkedWork();
                }
            });
        }
    }

    /** Leases may end unseen while the database is away. */
    void missLooks(@Observes DatabaseHealth.Lost event) {
        expiredLeases.beThoroughNext(System.nanoTime());
    }

    @Scheduled(every = "30s")
    void forgetIdleLanes() {
        dispatcher.lanes.forgetIdle(System.nanoTime());
    }
}

package dev.postrider.dispatch;

import dev.postrider.db.DatabaseHealth;
import dev.postrider.outbox.Lease;
import dev.postrider.outbox.Queues;
import dev.postrider.outbox.Wakeups;
import dev.postrider.settings.Role;
import dev.postrider.settings.Settings;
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
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final Settings settings;
    private final Dispatcher dispatcher;
    private final Claimer claimer;
    private final Listener listener;
    private final Alarm alarm;
    private final Queues queues;
    private final ExpiredLeases expiredLeases;
    private final Wakeups wakeups;
    private final DatabaseHealth database;
    private volatile boolean running;

    Worker(
            Settings settings,
            Dispatcher dispatcher,
            Claimer claimer,
            Listener listener,
            Alarm alarm,
            Queues queues,
            Wakeups wakeups,
            DatabaseHealth database) {
        this.settings = settings;
        this.dispatcher = dispatcher;
        this.claimer = claimer;
        this.listener = listener;
        this.alarm = alarm;
        this.queues = queues;
        this.expiredLeases = new ExpiredLeases(queues, System.nanoTime());
        this.wakeups = wakeups;
        this.database = database;
    }

    void start(@Observes StartupEvent event) {
        if (settings.has(Role.WORKER)) {
            running = true;
            wakeups.onWake(alarm::ringForParkedWork);
            dispatcher.recorder.start();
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
        claimer.stop(PATIENCE);
        dispatcher.parkOverdue();
        database.whenReachable("give up this node's queues", queues::leave);
        wakeups.notifyOthers();

        long deadline = System.nanoTime() + settings.drainTimeout().toNanos();
        List<Lease> unfinished;
        do {
            // The scheduler has stopped by now.
            dispatcher.parkOverdue();
            renewLeases();
            unfinished = dispatcher.lanes.awaitRecorded(
                    Duration.ofNanos(Math.min(PATIENCE.toNanos(), deadline - System.nanoTime())));
        } while (!unfinished.isEmpty() && System.nanoTime() - deadline < 0);
        if (!unfinished.isEmpty()) {
            LOG.warnf("Stopping with %d attempts unfinished; they will be made again", unfinished.size());
            unfinished.forEach(lease -> dispatcher.recorder.add(new Result.Declined(lease)));
        }
        dispatcher.recorder.close(PATIENCE);
    }

    @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void tendJobs() {
        if (running) {
            dispatcher.parkOverdue();
            database.whenReachable("renew leases", this::renewLeases);
        }
    }

    @Scheduled(every = "3s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void tendCluster() {
        if (running) {
            database.whenReachable("look for expired leases", () -> {
                queues.heartbeat();
                if (expiredLeases.free(System.nanoTime())) {
                    alarm.ringForParkedWork();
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

    private void renewLeases() {
        dispatcher
                .lanes
                .leasesToRenew(System.nanoTime())
                .forEach(lease -> dispatcher.recorder.add(new Result.Renewal(lease)));
    }
}

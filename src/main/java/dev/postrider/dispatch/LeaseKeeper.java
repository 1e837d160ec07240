package dev.postrider.dispatch;

import dev.postrider.base.db.DatabaseHealth;
import dev.postrider.base.db.OwnConnection;
import dev.postrider.base.settings.Database;
import dev.postrider.outbox.Lease;
import dev.postrider.outbox.Leases;
import dev.postrider.outbox.Queues;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Renews this node's leases, on its rows and on its queues. A lease that lapses is a duplicate webhook, so this has a
 * thread and a connection that nothing else can take, and its statements wait for nobody's lock.
 */
final class LeaseKeeper {
    private static final long INTERVAL_MILLIS = 1000;
    private static final int ROUNDS_PER_HEARTBEAT = 3;

    private final EndpointLanes lanes;
    private final Queues queues;
    private final DatabaseHealth health;
    private final OwnConnection connection;
    private final Thread thread = new Thread(this::run, "postrider-leases");

    /** Due for renewal, and kept here until that has succeeded. */
    private final Set<Lease> owed = new HashSet<>();

    private boolean ownsQueues = true;

    LeaseKeeper(EndpointLanes lanes, Queues queues, DatabaseHealth health, Database database) {
        this.lanes = lanes;
        this.queues = queues;
        this.health = health;
        this.connection = new OwnConnection(database);
    }

    void start() {
        thread.setDaemon(true);
        thread.start();
    }

    void abandonQueuesBut(List<String> kept) {
        health.whenReachable("give up this node's queues", () -> queues.abandonAllBut(kept));
    }

    /** The rows of attempts under way stay leased. */
    synchronized void leaveQueues() {
        ownsQueues = false;
        health.whenReachable("give up this node's queues", queues::leave);
    }

    void stop() throws InterruptedException {
        thread.interrupt();
        thread.join(INTERVAL_MILLIS);
    }

    private void run() {
        try (connection) {
            for (long round = 1; ; round++) {
                Thread.sleep(INTERVAL_MILLIS);
                owed.addAll(lanes.leasesToRenew(System.nanoTime()));
                if (!owed.isEmpty()) {
                    health.whenReachable("renew leases", this::renew);
                }
                if (round % ROUNDS_PER_HEARTBEAT == 0) {
                    health.whenReachable("renew this node's lease", this::heartbeat);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void renew() {
        connection.use(sql -> Leases.renew(sql, List.copyOf(owed)));
        owed.clear();
    }

    private synchronized void heartbeat() {
        if (ownsQueues) {
            connection.use(queues::heartbeat);
        }
    }
}

package dev.postrider.outbox;

import dev.postrider.base.db.Batcher;
import dev.postrider.base.db.DatabaseHealth;
import dev.postrider.base.db.Sql;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.time.Duration;

/**
 * Tells a worker that work was parked: this node's own if it has one, else the others by NOTIFY. That is sent apart
 * from the work's transaction, where it would serialise all commits. A lost wake-up only delays, as workers also poll.
 */
@Singleton
public final class Wakeups {
    public static final String CHANNEL = "postrider_work";

    private final TransactionSynchronizationRegistry transactions;
    private final Batcher<Boolean> notifier;
    private volatile Runnable wake = this::notifyOthers;

    Wakeups(TransactionSynchronizationRegistry transactions, Sql sql, DatabaseHealth database) {
        this.transactions = transactions;
        this.notifier = new Batcher<>(
                "postrider-notify",
                batch -> database.whenReachable("wake the workers", () -> sql.execute("notify " + CHANNEL)));
    }

    public void onWake(Runnable localWorker) {
        wake = localWorker;
    }

    public void notifyOthers() {
        if (notifier.size() < 2) {
            notifier.add(true);
        }
    }

    public void wakeAfterCommit() {
        if (transactions.getTransactionKey() == null) {
            wake.run();
            return;
        }
        transactions.registerInterposedSynchronization(new Synchronization() {
            @Override
            public void beforeCompletion() {}

            @Override
            public void afterCompletion(int status) {
                if (status == Status.STATUS_COMMITTED) {
                    wake.run();
                }
            }
        });
    }

    void start(@Observes StartupEvent event) {
        notifier.start();
    }

    @PreDestroy
    void stop() {
        notifier.close(Duration.ofMillis(200));
    }
}

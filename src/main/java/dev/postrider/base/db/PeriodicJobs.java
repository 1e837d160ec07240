package dev.postrider.base.db;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.share.Account;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;

/** Runs the work of scheduled methods: in turns, and neither while the database is away nor once the node stops. */
@Singleton
public final class PeriodicJobs {
    private final DatabaseTurns turns;
    private final DatabaseHealth database;
    private volatile boolean stopping;

    PeriodicJobs(DatabaseTurns turns, DatabaseHealth database) {
        this.turns = turns;
        this.database = database;
    }

    /** Blocks. The job's next run makes up for one that fails. */
    public void run(String job, Runnable work) {
        repeat(job, () -> {
            work.run();
            return false;
        });
    }

    /** Blocks, and runs portions, each in a turn of its own, for as long as they say that more is left. */
    public void repeat(String job, BooleanSupplier portion) {
        try {
            boolean more = true;
            while (more && mayRun()) {
                more = turns.run(Account.system(job), () -> mayRun() && portion.getAsBoolean())
                        .toCompletionStage()
                        .toCompletableFuture()
                        .get();
            }
        } catch (ExecutionException e) {
            report(job, requireNonNullElse(e.getCause(), e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    public boolean mayRun() {
        return !stopping && database.isReachable();
    }

    /** A job that the node's end cuts short has no fault to report. */
    public void report(String job, Throwable failure) {
        if (!stopping) {
            DatabaseHealth.report(job, failure);
        }
    }

    void stop(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) ShutdownEvent event) {
        stopping = true;
    }
}

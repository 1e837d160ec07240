package dev.postrider.dispatch;

import dev.postrider.courier.Trip;
import dev.postrider.db.Batcher;
import dev.postrider.db.DatabaseException;
import dev.postrider.db.DatabaseHealth;
import dev.postrider.egress.Exchange;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/** Stores results in batches, and keeps trying while the database is away: a lost result is a duplicate webhook. */
final class Recorder {
    private static final Logger LOG = Logger.getLogger(Recorder.class);
    private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(40);
    private static final long PAUSE_MILLIS = 250;

    private final Ledger ledger;
    private final DatabaseHealth database;
    private final Consumer<List<Job>> onRecorded;
    private final Batcher<Result> batcher = new Batcher<>("postrider-recorder", Recorder::bytesOf, this::record);

    Recorder(Ledger ledger, DatabaseHealth database, Consumer<List<Job>> onRecorded) {
        this.ledger = ledger;
        this.database = database;
        this.onRecorded = onRecorded;
    }

    void start() {
        batcher.start();
    }

    void add(Result result) {
        // Somebody waits for a row that is parked again, and for the end of one that heads a line.
        boolean canWait = result instanceof Result.Finished finished
                && finished.trip() instanceof Trip.Attempted
                && !finished.job().lease.inLine();
        batcher.add(result, canWait ? PATIENCE_NANOS : 0);
    }

    int backlog() {
        return batcher.size();
    }

    void awaitBacklogOfAtMost(int results, Duration patience) {
        batcher.awaitSizeOfAtMost(results, patience);
    }

    void close(Duration patience) {
        batcher.close(patience);
    }

    private void record(List<Result> results) {
        try {
            store(results);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            LOG.warnf("Stopping with %d results not stored; their deliveries will be made again", results.size());
        } finally {
            List<Job> jobs = new ArrayList<>(results.size());
            for (Result result : results) {
                if (result instanceof Result.Finished finished) {
                    jobs.add(finished.job());
                }
            }
            onRecorded.accept(jobs);
        }
    }

    private void store(List<Result> results) throws InterruptedException {
        try {
            writeWhenPossible(ledger.entriesFor(results));
        } catch (RuntimeException e) {
            if (results.size() == 1) {
                LOG.error("Could not store a result; its delivery will be made again when its lease ends", e);
                return;
            }
            // One bad row must not fail its neighbours.
            store(results.subList(0, results.size() / 2));
            store(results.subList(results.size() / 2, results.size()));
        }
    }

    private void writeWhenPossible(Ledger.Entries entries) throws InterruptedException {
        while (true) {
            try {
                entries.write();
                return;
            } catch (RuntimeException e) {
                if (!DatabaseException.isTemporary(e)) {
                    throw e;
                }
                DatabaseHealth.report("store results", e);
            }
            do {
                Thread.sleep(PAUSE_MILLIS);
            } while (!database.isReachable());
        }
    }

    private static int bytesOf(Result result) {
        return result instanceof Result.Finished finished && finished.trip() instanceof Trip.Attempted trip
                ? trip.url().length() + (trip.exchange() instanceof Exchange.Answered answer ? answer.body().length : 0)
                : 0;
    }
}

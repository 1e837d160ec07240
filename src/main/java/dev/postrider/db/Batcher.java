package dev.postrider.db;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jboss.logging.Logger;

/**
 * Group commit: whatever arrives while one batch is being written makes up the next. A batch starts as soon as it
 * has an item that cannot wait. Callers bound what they add.
 */
public final class Batcher<T> {
    private static final Logger LOG = Logger.getLogger(Batcher.class);
    private static final int MOST_ITEMS = 1000;
    private static final int ENOUGH_ITEMS = 400;
    private static final long MOST_BYTES = 4 << 20;

    private final ToIntFunction<T> bytesOf;
    private final Consumer<List<T>> writer;
    private final Thread thread;
    private final ArrayDeque<T> waiting = new ArrayDeque<>();
    private long writeAt;
    private int writing;
    private boolean closed;

    public Batcher(String name, ToIntFunction<T> bytesOf, Consumer<List<T>> writer) {
        this.bytesOf = bytesOf;
        this.writer = writer;
        this.thread = new Thread(this::run, name);
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    public void add(T item) {
        add(item, 0);
    }

    /** Lets the item wait so long for company, since a statement costs about as much for one row as for ten. */
    public synchronized void add(T item, long patienceNanos) {
        waiting.add(item);
        long deadline = System.nanoTime() + (waiting.size() < ENOUGH_ITEMS ? patienceNanos : 0);
        if (waiting.size() == 1 || deadline - writeAt < 0) {
            writeAt = deadline;
            notifyAll();
        }
    }

    /** Items that are waiting or being written. */
    public synchronized int size() {
        return waiting.size() + writing;
    }

    /** Returns once enough has been written, or the patience has run out. */
    public synchronized void awaitSizeOfAtMost(int most, Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            for (long left = patience.toNanos(); size() > most && left > 0; left = deadline - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    public synchronized List<T> removeWaiting() {
        List<T> removed = List.copyOf(waiting);
        waiting.clear();
        return removed;
    }

    /** Writes what is left, for at most the given time. */
    public void close(Duration patience) {
        synchronized (this) {
            closed = true;
            notifyAll();
        }
        try {
            thread.join(patience.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        thread.interrupt();
    }

    private void run() {
        try {
            for (List<T> batch = next(); !batch.isEmpty(); batch = next()) {
                try {
                    writer.accept(batch);
                } catch (RuntimeException e) {
                    LOG.errorf(
                            e, "%s gave up on a batch of %d and goes on with the next", thread.getName(), batch.size());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized List<T> next() throws InterruptedException {
        writing = 0;
        notifyAll();
        while (!closed && (waiting.isEmpty() || System.nanoTime() - writeAt < 0)) {
            if (waiting.isEmpty()) {
                wait();
            } else {
                TimeUnit.NANOSECONDS.timedWait(this, writeAt - System.nanoTime());
            }
        }
        List<T> batch = new ArrayList<>(Math.min(waiting.size(), MOST_ITEMS));
        for (long bytes = 0; !waiting.isEmpty() && batch.size() < MOST_ITEMS && bytes < MOST_BYTES; ) {
            T item = waiting.remove();
            batch.add(item);
            bytes += bytesOf.applyAsInt(item);
        }
        writing = batch.size();
        return batch;
    }
}

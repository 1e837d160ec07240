package dev.postrider.base.db;

import dev.postrider.base.share.Account;
import dev.postrider.base.share.Rotation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jboss.logging.Logger;

/**
 * Group commit: whatever arrives while one batch is being written makes up the next. A batch starts as soon as it
 * has an item that cannot wait, and is filled from the accounts in turn. Callers bound what they add.
 */
public final class Batcher<T> {
    /** Not a record: equal items stay apart, and none is hashed. */
    private static final class Entry<T> {
        final T item;

        Entry(T item) {
            this.item = item;
        }
    }

    private static final Logger LOG = Logger.getLogger(Batcher.class);
    private static final int MOST_ITEMS = 1000;
    private static final int ENOUGH_ITEMS = 400;
    private static final Account NOBODY = Account.system("");

    private final int mostWeight;
    private final ToIntFunction<T> weightOf;
    private final Consumer<List<T>> writer;
    private final Thread thread;
    private Rotation<Entry<T>> waiting = new Rotation<>();
    private int waitingCount;
    private long writeAt;
    private int writing;
    private boolean closed;

    /** For small items. */
    public Batcher(String name, Consumer<List<T>> writer) {
        this(name, MOST_ITEMS, item -> 1, writer);
    }

    /** @param mostWeight a batch is full once its items weigh so much, as in bytes */
    public Batcher(String name, int mostWeight, ToIntFunction<T> weightOf, Consumer<List<T>> writer) {
        this.mostWeight = mostWeight;
        this.weightOf = weightOf;
        this.writer = writer;
        this.thread = new Thread(this::run, name);
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    /** For an item that is nobody's in particular. */
    public void add(T item) {
        add(NOBODY, item, 0);
    }

    /** Lets the item wait so long for company, since a statement costs about as much for one row as for ten. */
    public synchronized void add(Account account, T item, long lingerNanos) {
        waiting.add(account, new Entry<>(item));
        waitingCount++;
        long deadline = System.nanoTime() + (waitingCount < ENOUGH_ITEMS ? lingerNanos : 0);
        if (waitingCount == 1 || deadline - writeAt < 0) {
            writeAt = deadline;
            notifyAll();
        }
    }

    /** Items that are waiting or being written. */
    public synchronized int size() {
        return waitingCount + writing;
    }

    public synchronized List<T> removeWaiting() {
        List<T> removed = waiting.stream().map(entry -> entry.item).toList();
        waiting = new Rotation<>();
        waitingCount = 0;
        return removed;
    }

    /** Writes what is left, for at most the given time. */
    public void close(Duration timeout) {
        synchronized (this) {
            closed = true;
            notifyAll();
        }
        try {
            thread.join(timeout.toMillis());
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
        while (!closed && (waiting.isEmpty() || System.nanoTime() - writeAt < 0)) {
            if (waiting.isEmpty()) {
                wait();
            } else {
                TimeUnit.NANOSECONDS.timedWait(this, writeAt - System.nanoTime());
            }
        }
        Batch batch = new Batch();
        waiting.serve(account -> batch.hasRoom(), batch::add);
        writing = batch.items.size();
        waitingCount -= writing;
        return batch.items;
    }

    private final class Batch {
        final List<T> items = new ArrayList<>(Math.min(waitingCount, MOST_ITEMS));
        private long weight;

        boolean hasRoom() {
            return items.size() < MOST_ITEMS && weight < mostWeight;
        }

        boolean add(Entry<T> entry) {
            weight += weightOf.applyAsInt(entry.item);
            return items.add(entry.item);
        }
    }
}

package dev.postrider.wire.egress;

import java.util.function.LongSupplier;

/** How long the steps of one request's handshake have waited for our threads, which is not the receiver's doing. */
final class QueueTime {
    private final LongSupplier nanoTime;
    private int waiting;
    private long nanos;

    QueueTime(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /** The step waits from now until the result is run. */
    synchronized Runnable around(Runnable step) {
        waiting++;
        long since = nanoTime.getAsLong();
        return () -> {
            endWait(since);
            step.run();
        };
    }

    synchronized boolean isWaiting() {
        return waiting > 0;
    }

    /** Of the waits that have ended. */
    synchronized long nanos() {
        return nanos;
    }

    private synchronized void endWait(long since) {
        waiting--;
        nanos += nanoTime.getAsLong() - since;
    }
}

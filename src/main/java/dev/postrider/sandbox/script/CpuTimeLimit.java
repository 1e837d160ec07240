package dev.postrider.sandbox.script;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Interrupts the thread that set it once that has used so much processor time. A busy node thus fails no script. */
final class CpuTimeLimit {
    private static final long CHECK_MILLIS = 50;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final ScheduledThreadPoolExecutor TIMER = new ScheduledThreadPoolExecutor(1, work -> {
        Thread thread = new Thread(work, "postrider-script-alarm");
        thread.setDaemon(true);
        return thread;
    });

    static {
        TIMER.setRemoveOnCancelPolicy(true);
    }

    private final Thread thread = Thread.currentThread();
    private final long deadline;
    private final ScheduledFuture<?> checks;
    private boolean off;
    private boolean rang;

    CpuTimeLimit(Duration allowance) {
        deadline = used() + allowance.toNanos();
        checks = TIMER.scheduleWithFixedDelay(this::check, allowance.toMillis(), CHECK_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Call it from the same thread. Tells whether it rang, and leaves no interrupt behind. */
    synchronized boolean turnOff() {
        off = true;
        checks.cancel(false);
        Thread.interrupted();
        return rang;
    }

    private synchronized void check() {
        if (!off && used() >= deadline) {
            rang = true;
            thread.interrupt();
        }
    }

    private long used() {
        return THREADS.isThreadCpuTimeSupported() && THREADS.isThreadCpuTimeEnabled()
                ? THREADS.getThreadCpuTime(thread.getId())
                : System.nanoTime();
    }
}

package dev.postrider.sandbox.schema;

import java.lang.management.ManagementFactory;

/** The clock for limits on schemas. It stands still while a thread waits, so a busy node refuses no more than an idle one. */
public final class ProcessorTime {
    private ProcessorTime() {}

    /** What this thread has used. */
    public static long nanos() {
        long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        return nanos < 0 ? System.nanoTime() : nanos;
    }
}

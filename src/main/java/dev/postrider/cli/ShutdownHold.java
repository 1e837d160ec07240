package dev.postrider.cli;

import java.util.concurrent.Semaphore;

/** On a signal the JVM halts when its hooks end. This holds it, so that what is being closed can finish. */
final class ShutdownHold {
    private ShutdownHold() {}

    static void during(Runnable work) {
        Semaphore done = new Semaphore(0);
        Runtime.getRuntime().addShutdownHook(new Thread(done::acquireUninterruptibly, "shutdown-hold"));
        try {
            work.run();
        } finally {
            done.release();
        }
    }
}

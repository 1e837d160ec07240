package dev.postrider.dispatch;

import jakarta.inject.Singleton;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** What the claimer sleeps on. A wake-up is never lost, even if it comes before the sleep. */
@Singleton
final class ClaimerWakeup {
    private final Semaphore woken = new Semaphore(0);
    private final AtomicBoolean workParked = new AtomicBoolean();

    /** Some lane has room again. */
    void wake() {
        if (woken.availablePermits() == 0) {
            woken.release();
        }
    }

    /** There is something new in the database. */
    void wakeForParkedWork() {
        workParked.set(true);
        wake();
    }

    boolean takeNewsOfParkedWork() {
        return workParked.getAndSet(false);
    }

    void sleep(long nanos) throws InterruptedException {
        if (woken.tryAcquire(nanos, TimeUnit.NANOSECONDS)) {
            woken.drainPermits();
        }
    }
}

package dev.postrider.wire.egress;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** An allowance whose size a test sets. */
final class CountingAllowance implements Allowance {
    final AtomicLong held = new AtomicLong();
    final AtomicInteger asked = new AtomicInteger();
    final AtomicInteger refused = new AtomicInteger();
    final AtomicInteger steps = new AtomicInteger();
    volatile long most = Long.MAX_VALUE;
    volatile boolean wholeAnswer;
    volatile Executor threads = step -> RawReceiver.background(step::run);
    private final String tenant;

    CountingAllowance(String tenant) {
        this.tenant = tenant;
    }

    @Override
    public String tenant() {
        return tenant;
    }

    @Override
    public boolean take(long bytes, Need need) {
        asked.incrementAndGet();
        if (held.get() + bytes > most) {
            refused.incrementAndGet();
            return false;
        }
        held.addAndGet(bytes);
        return true;
    }

    @Override
    public boolean hasSpare() {
        return held.get() < most;
    }

    @Override
    public void giveBack(long bytes) {
        held.addAndGet(-bytes);
    }

    @Override
    public void compute(Runnable work, Step step, Executor eventLoop) {
        steps.incrementAndGet();
        threads.execute(work);
    }

    @Override
    public boolean needsWholeAnswer() {
        return wholeAnswer;
    }
}

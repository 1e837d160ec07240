package dev.postrider.wire.egress;

/** What one thing that grows and shrinks has taken from an {@link Allowance}. Its first bytes are free. */
final class Reservation {
    private final int freeBytes;
    private Allowance allowance;
    private long taken;

    Reservation(Allowance allowance, int freeBytes) {
        this.freeBytes = freeBytes;
        this.allowance = allowance;
    }

    Allowance allowance() {
        return allowance;
    }

    /** Says whether the thing may be so large. If not, nothing changes. */
    boolean resize(long bytes, Allowance.Need need) {
        long wanted = Math.max(0, bytes - freeBytes);
        if (wanted > taken && !allowance.take(wanted - taken, need)) {
            return false;
        }
        if (wanted < taken) {
            allowance.giveBack(taken - wanted);
        }
        taken = wanted;
        return true;
    }

    void release() {
        resize(0, Allowance.Need.SPARE);
    }

    /** The next {@link #resize} takes everything from this one. */
    void moveTo(Allowance next) {
        release();
        allowance = next;
    }

    boolean isEmpty() {
        return taken == 0;
    }
}

package dev.postrider.wire.egress;

import java.util.concurrent.Executor;

/**
 * The part of the node that a request's receiver may make it use, beyond a small amount that every request has. An
 * ordinary answer never draws on it. Its methods are called on event loops.
 */
public interface Allowance {
    /** What memory is for. Room runs out in this order, which is that of the harm done. */
    enum Need {
        /** To make the record of an answer fuller. */
        SPARE,
        /** For a request that is not yet sent, and so can wait. */
        UNSENT,
        /** To learn what became of a request that was sent. */
        OUTCOME
    }

    /** The steps of a TLS handshake. It holds more memory with each. */
    enum Step {
        MAKING_KEYS,
        READING_HELLO,
        LATER
    }

    /** Connections are never shared between tenants, and a tenant's idle ones make way for each other first. */
    String tenant();

    /** If so, the request is sent only once there is room for the longest body, and few headers are kept. */
    boolean needsWholeAnswer();

    /** Says whether it was granted. */
    boolean take(long bytes, Need need);

    default boolean take(long bytes) {
        return take(bytes, Need.UNSENT);
    }

    boolean hasSpare();

    void giveBack(long bytes);

    /** Runs a step of a TLS handshake off the event loop: the receiver chooses how long its arithmetic takes. */
    void compute(Runnable work, Step step, Executor eventLoop);
}

package dev.postrider.history.recovery;

/**
 * How many messages a replay would send, before the endpoint's filter.
 *
 * @param orMore whether the count stopped before it had looked at them all
 */
public record ReplayCount(int messages, boolean orMore) {
    static final int MOST_LOOKED_AT = 10_000;
    static final ReplayCount NONE = new ReplayCount(0, false);
}

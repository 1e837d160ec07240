package dev.postrider.wire.egress;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The open connections of one event loop that wait for a request. No operation depends on how many there are. */
final class IdleConnections {
    /** Below the 60 s after which many load balancers and NAT gateways silently forget a connection. */
    static final Duration MAX_IDLE = Duration.ofSeconds(30);

    /** So that certificates are checked again now and then. */
    static final Duration MAX_AGE = Duration.ofMinutes(10);

    private static final Duration DISTRUST = Duration.ofMinutes(10);
    private static final int MOST_DISTRUSTED = 4096;

    private final int capacity;

    /** Since when, from the oldest. By the key's hash, since a key may hold certificates. */
    private final Map<Integer, Long> distrusted = new LinkedHashMap<>();

    /** All are ordered from the longest idle to the latest used. */
    private final Set<OutboundConnection> all = new LinkedHashSet<>();

    private final Map<ConnectionKey, Deque<OutboundConnection>> byKey = new HashMap<>();

    /** How many of a key's connections nobody counts on yet. */
    private final Map<ConnectionKey, AtomicInteger> unpromised = new ConcurrentHashMap<>();

    private final Map<String, Set<OutboundConnection>> byTenant = new HashMap<>();

    IdleConnections(int capacity) {
        this.capacity = capacity;
    }

    /** Says yes once for each connection that is put here. Unlike the rest, it may be called from any thread. */
    boolean promise(ConnectionKey key) {
        AtomicInteger left = unpromised.get(key);
        return left != null && left.getAndUpdate(count -> Math.max(0, count - 1)) > 0;
    }

    /** The latest used connection that leads to one of the addresses which the host has now. */
    @Nullable
    OutboundConnection take(ConnectionKey key, List<InetAddress> addresses, long now) {
        Deque<OutboundConnection> connections = byKey.get(key);
        while (connections != null && !connections.isEmpty()) {
            OutboundConnection connection = connections.removeLast();
            forget(connection, connections);
            if (connection.isReusable()
                    && !isDistrusted(key)
                    && now - connection.createdAt < MAX_AGE.toNanos()
                    && now - connection.idleSince < connection.keptOpenFor.toNanos()
                    && addresses.contains(connection.address)) {
                return connection;
            }
            connection.retire();
        }
        return null;
    }

    void put(OutboundConnection connection, long now) {
        if (isDistrusted(connection.key)) {
            connection.close();
            return;
        }
        connection.idleSince = now;
        all.add(connection);
        byKey.computeIfAbsent(connection.key, key -> new ArrayDeque<>(2)).addLast(connection);
        unpromised.computeIfAbsent(connection.key, key -> new AtomicInteger()).incrementAndGet();
        Set<OutboundConnection> own =
                byTenant.computeIfAbsent(connection.key.tenant(), tenant -> new LinkedHashSet<>());
        own.add(connection);
        if (all.size() > capacity) {
            // No tenant pushes out the connections of one that has fewer.
            Set<OutboundConnection> others = Objects.requireNonNull(
                    byTenant.get(all.iterator().next().key.tenant()));
            removeLongestIdle(own.size() > others.size() ? own : others).close();
        }
    }

    /** For a receiver that sent bytes unasked. Had they come a little later, they would have passed for the next answer. */
    void distrust(ConnectionKey key, long now) {
        distrusted.remove(key.hashCode());
        distrusted.put(key.hashCode(), now);
        if (distrusted.size() > MOST_DISTRUSTED) {
            distrusted.remove(distrusted.keySet().iterator().next());
        }
    }

    void closeExpired(long now) {
        distrusted.values().removeIf(since -> now - since >= DISTRUST.toNanos());
        while (!all.isEmpty() && now - all.iterator().next().idleSince >= MAX_IDLE.toNanos()) {
            removeLongestIdle(all).retire();
        }
    }

    void closeAll() {
        while (!all.isEmpty()) {
            removeLongestIdle(all).close();
        }
    }

    private boolean isDistrusted(ConnectionKey key) {
        return !distrusted.isEmpty() && distrusted.containsKey(key.hashCode());
    }

    private OutboundConnection removeLongestIdle(Set<OutboundConnection> among) {
        OutboundConnection connection = among.iterator().next();
        Deque<OutboundConnection> connections = Objects.requireNonNull(byKey.get(connection.key));
        connections.remove(connection);
        forget(connection, connections);
        return connection;
    }

    private void forget(OutboundConnection connection, Deque<OutboundConnection> othersWithKey) {
        all.remove(connection);
        Set<OutboundConnection> ofTenant = Objects.requireNonNull(byTenant.get(connection.key.tenant()));
        ofTenant.remove(connection);
        if (ofTenant.isEmpty()) {
            byTenant.remove(connection.key.tenant());
        }
        if (othersWithKey.isEmpty()) {
            byKey.remove(connection.key);
            unpromised.remove(connection.key);
        } else {
            Objects.requireNonNull(unpromised.get(connection.key)).accumulateAndGet(othersWithKey.size(), Math::min);
        }
    }
}

package dev.postrider.dispatch;

import dev.postrider.base.share.Account;
import dev.postrider.base.share.Rotation;
import dev.postrider.outbox.EndpointRevision;
import dev.postrider.outbox.Queues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The lanes that have due work and room for it, taken in turn by tenant, then by application, then by endpoint. */
final class ClaimRounds {
    /** The units that one round of claims takes at most. It keeps a round short, so that nobody waits long for the next. */
    private static final int ROUND = 512;

    private static final int LEAST_SHARE = 8;

    private final Rotation<EndpointLane> waiting = new Rotation<>();

    /** Says whether the lane was not already waiting for its turn. */
    boolean add(EndpointLane lane) {
        return waiting.add(lane.account, lane);
    }

    void remove(EndpointLane lane) {
        waiting.remove(lane.account, lane);
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** How long until a throttle lets one of the lanes go, if any waits for one. */
    long nanosUntilSlot(long now) {
        return waiting.stream()
                .mapToLong(lane -> lane.nanosUntilSlot(now))
                .filter(nanos -> nanos > 0)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    /** Shares one round among the lanes. Those that are served, or have nothing to ask, stop waiting. */
    List<Queues.Claim> nextRound(NodeCapacity capacity, long now) {
        Round round = new Round(capacity, now);
        waiting.serve(round::hasRoom, round::serve);
        round.promised.forEach(capacity::giveBack);
        return round.claims;
    }

    /** Takes what it promises from the capacity, so that later lanes see less. */
    private final class Round {
        final List<Queues.Claim> claims = new ArrayList<>();
        final Map<Account, Integer> promised = new HashMap<>();
        private final Map<String, Integer> byTenant = new HashMap<>();
        private final int ofTenant = Math.max(LEAST_SHARE, ROUND / Math.max(1, waiting.tenantCount()));
        private int left = ROUND;
        private final NodeCapacity capacity;
        private final long now;

        Round(NodeCapacity capacity, long now) {
            this.capacity = capacity;
            this.now = now;
        }

        boolean hasRoom(Account account) {
            return left > 0
                    && byTenant.getOrDefault(account.tenant(), 0) < ofTenant
                    && capacity.fits(account, NodeCapacity.Trust.FIRST, 1);
        }

        boolean serve(EndpointLane lane) {
            int room = lane.roomToClaim(now);
            int rows = Math.min(room, lane.slotsAvailable(now));
            if (rows == 0 || !capacity.fits(lane.account, lane.trust(now), lane.usualCost)) {
                return room == 0;
            }

            int share = Math.max(LEAST_SHARE, waiting.evenPart(ofTenant, lane.account));
            int affordable = Math.min(share, capacity.roomFor(lane.account, lane.trustBeyondFirst(now)));
            rows = Math.max(1, Math.min(rows, affordable / lane.usualCost));
            int units = rows * lane.usualCost;
            claims.add(new Queues.Claim(new EndpointRevision(lane.endpointId, lane.revision), rows, units));
            capacity.take(lane.account, units);
            promised.merge(lane.account, units, Integer::sum);
            byTenant.merge(lane.account.tenant(), units, Integer::sum);
            left -= units;
            return true;
        }
    }
}

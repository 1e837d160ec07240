package dev.postrider.dispatch;

import dev.postrider.base.share.Account;
import dev.postrider.base.share.Holdings;
import dev.postrider.base.share.Share;
import dev.postrider.outbox.Queues;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Which endpoints' queues this node owns, and in what state. {@link EndpointLanes} guards it, and {@link Claimer} keeps
 * the database in step with it. Times are {@link System#nanoTime}.
 */
final class QueueOwnership {
    sealed interface State {}

    /** The database may name this node as the owner: a statement's answer was lost, or none has run yet. */
    record Unknown() implements State {}

    record NotOwned() implements State {}

    /** It has due rows, and gets a turn whenever its lane has room. */
    record Due(EndpointLane lane) implements State {}

    /** Nothing is due, or nothing can be sent. It is kept until another owner could not break the endpoint's limits. */
    record Drained(EndpointLane lane) implements State {}

    /** The endpoint cannot be read. It is kept for a while, or this node would adopt it again at once. */
    record Unreadable(long keptUntil) implements State {}

    /** How many more queues the node may adopt, and the tenants that may have none of them. */
    record Room(int queues, List<String> fullTenants) {
        boolean isForEveryone() {
            return queues > 0 && fullTenants.isEmpty();
        }
    }

    static final long UNREADABLE_KEPT_FOR = TimeUnit.SECONDS.toNanos(10);

    /** The database does not know a queue's application, so a tenant's part is not divided. */
    private static final Share SHARE = new Share(0.5, 1);

    /** An owned queue with its lane takes as much memory as so many ids. */
    private static final int IDS_PER_LANE = 6;

    private final Map<String, State> owned = new HashMap<>();
    private State ofAllOthers = new Unknown();

    // Two indexes of the owned queues, so that a round need not look at them all.
    private final ClaimRounds dueWithRoom = new ClaimRounds();
    private final Set<String> drainedOrUnreadable = new HashSet<>();

    private final int most;

    /**
     * The memory of what has been adopted. The id of a queue that waits to be ended or filtered counts as one. It is
     * looked at between adoptions, so a tenant can exceed its share by one adoption.
     */
    final Holdings holdings;

    QueueOwnership(int most) {
        this.most = most;
        this.holdings = new Holdings((long) most * IDS_PER_LANE);
    }

    Room room() {
        int free = most - Math.max(owned.size(), (int) (holdings.held() / IDS_PER_LANE));
        return new Room(Math.max(0, free), free > 0 ? holdings.fullTenants(SHARE) : List.of());
    }

    private State of(String endpointId) {
        return owned.getOrDefault(endpointId, ofAllOthers);
    }

    boolean owns(String endpointId) {
        return owned.containsKey(endpointId);
    }

    boolean isUnknown() {
        return ofAllOthers instanceof Unknown;
    }

    void allUnknown() {
        moveAll(new Unknown());
    }

    void allReleased() {
        moveAll(new NotOwned());
    }

    void due(EndpointLane lane) {
        move(lane.endpointId, new Due(lane));
    }

    void drained(EndpointLane lane) {
        move(lane.endpointId, new Drained(lane));
    }

    /** Has a due queue released like a drained one, so that a node whose egress works can adopt it. */
    void giveWay(EndpointLane lane) {
        if (of(lane.endpointId) instanceof Due) {
            drained(lane);
        }
    }

    void unreadable(String endpointId, long now) {
        // More work for it must not keep it from a node that can read it.
        if (!(of(endpointId) instanceof Unreadable)) {
            move(endpointId, new Unreadable(now + UNREADABLE_KEPT_FOR));
        }
    }

    void released(String endpointId) {
        move(endpointId, new NotOwned());
    }

    /** Releases the queues that there is no more reason to keep, and gives them. */
    List<String> releaseIdle(long now) {
        List<String> idle =
                drainedOrUnreadable.stream().filter(id -> canGo(of(id), now)).toList();
        idle.forEach(this::released);
        return idle;
    }

    /** For a lane that has room. Says whether it has begun to wait for its turn. */
    boolean offerTurn(EndpointLane lane) {
        return of(lane.endpointId) instanceof Due && dueWithRoom.add(lane);
    }

    boolean isAnyWaitingForTurn() {
        return !dueWithRoom.isEmpty();
    }

    List<Queues.Claim> nextRound(NodeCapacity capacity, long now) {
        return dueWithRoom.nextRound(capacity, now);
    }

    long nanosUntilSlot(long now) {
        return dueWithRoom.nanosUntilSlot(now);
    }

    private static boolean canGo(State state, long now) {
        return (state instanceof Drained drained && drained.lane().canChangeOwner(now))
                || (state instanceof Unreadable unreadable && now - unreadable.keptUntil() >= 0);
    }

    private void moveAll(State to) {
        List.copyOf(owned.keySet()).forEach(this::released);
        ofAllOthers = to;
    }

    private void move(String endpointId, State to) {
        State from = to instanceof NotOwned ? owned.remove(endpointId) : owned.put(endpointId, to);
        count(accountOf(from), accountOf(to));
        if (to instanceof Due due) {
            dueWithRoom.add(due.lane());
        } else if (from instanceof Due due) {
            dueWithRoom.remove(due.lane());
        }
        if (to instanceof Drained || to instanceof Unreadable) {
            drainedOrUnreadable.add(endpointId);
        } else {
            drainedOrUnreadable.remove(endpointId);
        }
    }

    private void count(@Nullable Account before, @Nullable Account after) {
        if (before != null && after == null) {
            holdings.giveBack(before, IDS_PER_LANE);
        } else if (before == null && after != null) {
            holdings.take(after, IDS_PER_LANE);
        }
    }

    private static @Nullable Account accountOf(@Nullable State state) {
        if (state instanceof Due due) {
            return due.lane().account;
        }
        return state instanceof Drained drained ? drained.lane().account : null;
    }
}

package dev.postrider.dispatch;

import static java.util.Comparator.comparing;

import dev.postrider.base.share.Holdings;
import dev.postrider.base.share.Share;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Chooses which lanes to forget, of those that have no job and no queue. Their endpoints then count as untried. */
final class IdleLanes {
    private static final long QUIET_AFTER = TimeUnit.MINUTES.toNanos(1);
    private static final long FORGET_TRIED_AFTER = TimeUnit.HOURS.toNanos(1);
    private static final Share SHARE = new Share(0.8, 0.8);

    private IdleLanes() {}

    /** Gives the old ones and, if more than {@code most} are left, those beyond their share. Rests the quiet ones. */
    static List<EndpointLane> sweep(List<EndpointLane> idle, int most, long now) {
        List<EndpointLane> forgotten = new ArrayList<>();
        List<EndpointLane> recent = new ArrayList<>();
        for (EndpointLane lane : idle) {
            long idleFor = now - lane.lastUsed;
            if (idleFor > QUIET_AFTER) {
                lane.rest();
            }
            (idleFor > (lane.isTried() ? FORGET_TRIED_AFTER : QUIET_AFTER) ? forgotten : recent).add(lane);
        }
        if (recent.size() > most) {
            // A healthy endpoint has the most to lose: it would wait among the untried ones.
            recent.sort(
                    comparing((EndpointLane lane) -> !lane.isHealthy()).thenComparingLong(lane -> now - lane.lastUsed));
            Holdings kept = new Holdings(most);
            for (EndpointLane lane : recent) {
                if (!kept.takeIfRoom(lane.account, SHARE, 1)) {
                    forgotten.add(lane);
                }
            }
        }
        return forgotten;
    }
}

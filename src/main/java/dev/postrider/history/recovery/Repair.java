package dev.postrider.history.recovery;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.share.Account;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.message.MessageFilter;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is left to do of one endpoint's repair. Its parts go in this order, each oldest first, and each is null once it is
 * done or if it was not asked for.
 *
 * @param failed the deliveries that have failed, of which it resends {@code failures}
 * @param missed the messages that came while the endpoint was disabled
 * @param waiting the retries to bring forward
 */
public record Repair(
        String tenantId,
        String appId,
        String endpointId,
        RecentFailures failures,
        @Nullable IdRange failed,
        @Nullable IdRange missed,
        @Nullable IdRange waiting,
        long sent,
        long skipped) {

    /**
     * The repair that follows a success.
     *
     * @param oldestAcceptedAt of the deliveries that have failed since {@code failedSince}; null if there are none
     */
    public static Repair automatic(
            Account owner, String endpointId, Instant failedSince, @Nullable Instant oldestAcceptedAt, Instant now) {
        return new Repair(
                owner.tenant(),
                owner.member(),
                endpointId,
                new RecentFailures(failedSince, true),
                oldestAcceptedAt == null ? null : IdRange.between(oldestAcceptedAt, now),
                null,
                IdRange.between(Instant.EPOCH, now),
                0,
                0);
    }

    /** With no {@code failedSince}, it resends nothing that has failed. */
    static Repair manual(Endpoint endpoint, @Nullable Instant failedSince, @Nullable IdRange missed, Instant now) {
        IdRange all = IdRange.between(Instant.EPOCH, now);
        return new Repair(
                endpoint.tenantId,
                endpoint.appId,
                endpoint.id,
                new RecentFailures(requireNonNullElse(failedSince, now), false),
                failedSince == null ? null : all,
                missed,
                all,
                0,
                0);
    }

    Replay replayOf(IdRange range) {
        return new Replay(tenantId, appId, endpointId, range, MessageFilter.ALL, null, null, sent, skipped);
    }

    /** After a step of the first part that is left, of which {@code rest} remains. */
    Repair advanced(@Nullable IdRange rest, long nowSent, long nowSkipped) {
        boolean ofMissed = failed == null && missed != null;
        boolean ofWaiting = failed == null && missed == null;
        return new Repair(
                tenantId,
                appId,
                endpointId,
                failures,
                failed == null ? null : rest,
                ofMissed ? rest : missed,
                ofWaiting ? rest : waiting,
                nowSent,
                nowSkipped);
    }
}

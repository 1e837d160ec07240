package dev.postrider.history.recovery;

import dev.postrider.endpoint.Endpoint;
import dev.postrider.history.Status;
import dev.postrider.history.StatusCodeClass;
import dev.postrider.message.MessageFilter;
import org.jspecify.annotations.Nullable;

/**
 * Which of one endpoint's messages to send again, and how far that has come.
 *
 * @param status for a bulk replay
 * @param statusCodeClass for a bulk replay
 * @param skipped how many were wanted, but no longer have their payload
 */
record Replay(
        String tenantId,
        String appId,
        String endpointId,
        IdRange range,
        MessageFilter filter,
        @Nullable Status status,
        @Nullable StatusCodeClass statusCodeClass,
        long sent,
        long skipped) {

    static Replay of(Endpoint endpoint, IdRange range) {
        return new Replay(endpoint.tenantId, endpoint.appId, endpoint.id, range, MessageFilter.ALL, null, null, 0, 0);
    }

    Replay advanced(String lastId, long moreSent, long moreSkipped) {
        return new Replay(
                tenantId,
                appId,
                endpointId,
                range.after(lastId),
                filter,
                status,
                statusCodeClass,
                sent + moreSent,
                skipped + moreSkipped);
    }
}

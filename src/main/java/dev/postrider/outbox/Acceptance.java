package dev.postrider.outbox;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of a submission.
 *
 * @param appId null if the application is unknown, or the message was accepted and nothing was leased
 * @param leased its deliveries that are now leased to this node
 */
public record Acceptance(Verdict verdict, @Nullable String appId, List<EndpointRevision> leased) {
    public enum Verdict {
        ACCEPTED,
        UNKNOWN_APP,
        /** Left for another commit, since it would have made this one slow. */
        DEFERRED,
        REPEATED_KEY,
        REPEATED_EVENT_ID;

        public boolean isStored() {
            return this == ACCEPTED;
        }
    }
}

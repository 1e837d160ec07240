package dev.postrider.endpoint.oauth;

import dev.postrider.wire.egress.Header;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A bearer token, and the time from which a new one should be fetched. */
public record AccessToken(String value, Instant renewAt) {
    public Header header() {
        return new Header("authorization", "Bearer " + value);
    }

    boolean isGood(Instant now, @Nullable AccessToken rejected) {
        return now.isBefore(renewAt) && !equals(rejected);
    }

    @Override
    public String toString() {
        return "AccessToken[hidden]";
    }
}

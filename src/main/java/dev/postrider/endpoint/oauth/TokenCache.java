package dev.postrider.endpoint.oauth;

import io.vertx.core.Future;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One endpoint's access token on this node. Everyone who needs a new one shares a single fetch. */
public final class TokenCache {
    private final Function<Optional<AccessToken>, Future<AccessToken>> fetch;
    private final Clock clock;
    private @Nullable Future<AccessToken> latest;

    TokenCache(Function<Optional<AccessToken>, Future<AccessToken>> fetch, Clock clock) {
        this.fetch = fetch;
        this.clock = clock;
    }

    /**
     * Does not block. The future fails with {@link NoToken}.
     *
     * @param rejected a token that the receiver has just refused
     */
    public synchronized Future<AccessToken> get(@Nullable AccessToken rejected) {
        if (latest == null
                || (latest.isComplete() && (latest.failed() || !latest.result().isGood(clock.instant(), rejected)))) {
            latest = fetch.apply(Optional.ofNullable(rejected));
        }
        return latest;
    }
}

package dev.postrider.endpoint.oauth;

import static java.util.Objects.requireNonNull;

import dev.postrider.base.compute.ComputePool;
import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.DatabaseHealth;
import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.endpoint.EndpointSnapshot;
import dev.postrider.wire.egress.OutboundRequest;
import dev.postrider.wire.egress.RequestOutcome;
import dev.postrider.wire.egress.TlsProfile;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gets access tokens from token servers, without blocking. */
@Singleton
public final class TokenFetcher {
    /** One endpoint's way to its token server, with the encoding that last got a token there. */
    record Client(
            EndpointSnapshot endpoint,
            StoredOauth stored,
            @Nullable TlsProfile tls,
            Function<OutboundRequest, Future<RequestOutcome>> transport,
            AtomicReference<BasicEncoding> encoding) {}

    private static final long WAIT_FOR_OTHER_NODE_MILLIS = 200;
    private static final long STORE_AGAIN_MILLIS = 1000;
    private static final int MOST_STORE_TRIES = 300;

    private final ComputePool pool;
    private final RefreshTokens refreshTokens;
    private final Vault vault;
    private final DatabaseTurns turns;
    private final Vertx vertx;
    private final Clock clock;

    TokenFetcher(
            ComputePool pool, RefreshTokens refreshTokens, Vault vault, DatabaseTurns turns, Vertx vertx, Clock clock) {
        this.pool = pool;
        this.refreshTokens = refreshTokens;
        this.vault = vault;
        this.turns = turns;
        this.vertx = vertx;
        this.clock = clock;
    }

    /** For one revision of an endpoint, from its {@code oauth} column. */
    public TokenCache newCache(
            EndpointSnapshot endpoint,
            byte[] sealed,
            @Nullable TlsProfile tls,
            Function<OutboundRequest, Future<RequestOutcome>> transport) {
        Client client = new Client(
                endpoint,
                vault.openJson(sealed, StoredOauth.class),
                tls,
                transport,
                new AtomicReference<>(BasicEncoding.FORM));
        return new TokenCache(
                rejected -> client.stored().settings().grantType() == GrantType.REFRESH_TOKEN
                        ? refresh(client, rejected.orElse(null))
                        : ask(client, client.stored()).map(TokenAnswer::token),
                clock);
    }

    private Future<TokenAnswer> ask(Client client, StoredOauth state) {
        BasicEncoding usual = requireNonNull(client.encoding().get());
        return ask(client, state, usual).recover(first -> {
            if (!NoToken.isRefusal(first) || !BasicEncoding.matters(state.settings())) {
                return Future.failedFuture(first);
            }
            return ask(client, state, usual.other())
                    .recover(second -> Future.failedFuture(NoToken.isRefusal(second) ? first : second))
                    .map(granted -> {
                        client.encoding().set(usual.other());
                        return granted;
                    });
        });
    }

    private Future<TokenAnswer> ask(Client client, StoredOauth state, BasicEncoding encoding) {
        EndpointSnapshot endpoint = client.endpoint();
        return pool.run(
                        endpoint.account(),
                        endpoint.id(),
                        () -> TokenRequests.of(state, encoding, clock.instant(), endpoint.timeout(), client.tls()))
                .compose(client.transport())
                .map(exchange -> TokenAnswer.of(exchange, state, clock.instant()));
    }

    private Future<AccessToken> refresh(Client client, @Nullable AccessToken rejected) {
        EndpointSnapshot endpoint = client.endpoint();
        Duration timeouts = endpoint.timeout()
                .multipliedBy(BasicEncoding.matters(client.stored().settings()) ? 2 : 1);
        return turns.run(
                        endpoint.account(),
                        () -> refreshTokens.claim(endpoint.id(), client.stored().id(), rejected, timeouts))
                .recover(failure -> {
                    DatabaseHealth.report("read a refresh token", failure);
                    return Future.failedFuture(NoToken.forNow("the refresh token could not be read"));
                })
                .compose(found -> {
                    RefreshTokens.Claim claim =
                            found.orElseThrow(() -> NoToken.forNow("its OAuth settings have just changed"));
                    if (claim.mine()) {
                        return ask(client, claim.state())
                                .transform(asked -> settle(endpoint, claim.state(), asked.result(), MOST_STORE_TRIES)
                                        .transform(stored -> asked.succeeded()
                                                ? Future.succeededFuture(
                                                        asked.result().token())
                                                : Future.failedFuture(asked.cause())));
                    }
                    AccessToken shared = claim.state().token();
                    return shared != null
                            ? Future.succeededFuture(shared)
                            : after(WAIT_FOR_OTHER_NODE_MILLIS).compose(due -> refresh(client, rejected));
                });
    }

    /** Keeps trying, because a rotated refresh token exists nowhere else. */
    private Future<Boolean> settle(
            EndpointSnapshot endpoint, StoredOauth claimed, @Nullable TokenAnswer answer, int tries) {
        return turns.run(endpoint.account(), () -> {
                    refreshTokens.settle(endpoint.id(), claimed, answer);
                    return true;
                })
                .recover(failure -> {
                    DatabaseHealth.report("store a refresh token", failure);
                    return answer == null || tries == 1
                            ? Future.succeededFuture(false)
                            : after(STORE_AGAIN_MILLIS).compose(due -> settle(endpoint, claimed, answer, tries - 1));
                });
    }

    private Future<Long> after(long millis) {
        Promise<Long> due = Promise.promise();
        vertx.setTimer(millis, due::complete);
        return due.future();
    }
}

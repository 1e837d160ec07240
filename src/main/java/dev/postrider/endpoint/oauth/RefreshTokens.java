package dev.postrider.endpoint.oauth;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.Sql;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Lets one node at a time use an endpoint's refresh token, since a server that rotates them takes a second use for
 * theft. It writes the column without a new revision: the owner's settings do not change. Its methods block.
 */
@Singleton
final class RefreshTokens {
    /** Without {@code mine}, the state has a good token or is claimed by another node. */
    record Claim(StoredOauth state, boolean mine) {}

    private static final Duration TIME_TO_STORE = Duration.ofSeconds(10);

    private final Sql sql;
    private final Vault vault;
    private final Clock clock;

    RefreshTokens(Sql sql, Vault vault, Clock clock) {
        this.sql = sql;
        this.vault = vault;
        this.clock = clock;
    }

    /** Empty if the owner has replaced the settings. */
    Optional<Claim> claim(String endpointId, UUID id, @Nullable AccessToken rejected, Duration timeout) {
        return sql.transaction(() -> lock(endpointId, id).map(state -> {
            Instant now = clock.instant();
            if ((state.token() != null && state.token().isGood(now, rejected))
                    || (state.renewingUntil() != null && state.renewingUntil().isAfter(now))) {
                return new Claim(state, false);
            }
            // A request whose handshake waits for a thread can take twice its timeout.
            StoredOauth claimed =
                    state.claimedUntil(now.plus(timeout.multipliedBy(2)).plus(TIME_TO_STORE));
            write(endpointId, claimed);
            return new Claim(claimed, true);
        }));
    }

    /** Ends a claim, with what the token server granted if it did. */
    void settle(String endpointId, StoredOauth claimed, @Nullable TokenAnswer answer) {
        sql.inTransaction(() -> lock(endpointId, claimed.id()).ifPresent(state -> {
            if (answer != null && Objects.equals(state.refreshToken(), claimed.refreshToken())) {
                write(endpointId, state.after(answer));
            } else if (Objects.equals(state.renewingUntil(), claimed.renewingUntil())) {
                write(endpointId, state.claimedUntil(null));
            }
        }));
    }

    private Optional<StoredOauth> lock(String endpointId, UUID id) {
        return sql.first(
                        "select oauth from postrider.endpoint where id = ? and oauth is not null for no key update",
                        row -> vault.openJson(row.bytes("oauth"), StoredOauth.class),
                        endpointId)
                .filter(state -> state.id().equals(id));
    }

    private void write(String endpointId, StoredOauth state) {
        sql.execute("update postrider.endpoint set oauth = ? where id = ?", vault.sealJson(state), endpointId);
    }
}

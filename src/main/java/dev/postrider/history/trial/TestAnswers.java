package dev.postrider.history.trial;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.tenancy.idempotency.IdempotencyKey;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The Idempotency-Key of a test request. Unlike the other routes' keys it spans two transactions, since none may stay
 * open while the receiver is awaited. Its methods block.
 */
@Singleton
final class TestAnswers {
    /** Longer than any test takes; after it, a key that a dead node left behind is free again. */
    private static final Duration UNANSWERED_LIFETIME = Duration.ofMinutes(5);

    private final Sql sql;
    private final Vault vault;
    private final Clock clock;

    TestAnswers(Sql sql, Vault vault, Clock clock) {
        this.sql = sql;
        this.vault = vault;
        this.clock = clock;
    }

    /** Takes the key, or gives the answer that it already has. */
    Optional<TestOut> claim(String tenantId, IdempotencyKey key) {
        Instant now = clock.instant();
        int claimed = sql.execute("""
                insert into postrider.idempotency_key as taken (digest, owner_id, expires_at) values (?, ?, ?)
                on conflict (digest, owner_id) do update set expires_at = excluded.expires_at, status = null, answer = null
                    where taken.expires_at <= ?""", key.digest(), tenantId, now.plus(UNANSWERED_LIFETIME), now);
        if (claimed == 1) {
            return Optional.empty();
        }
        return Optional.of(sql.first(
                        "select answer from postrider.idempotency_key where digest = ? and owner_id = ? and answer is not null",
                        row -> vault.openJson(row.bytes("answer"), TestOut.class),
                        key.digest(),
                        tenantId)
                .orElseThrow(() -> ApiException.conflict("A test with this Idempotency-Key is still running.")));
    }

    /** Without an answer, it frees the key. */
    void settle(String tenantId, IdempotencyKey key, @Nullable TestOut answer) {
        try {
            if (answer == null) {
                sql.execute(
                        "delete from postrider.idempotency_key where digest = ? and owner_id = ?",
                        key.digest(),
                        tenantId);
            } else {
                sql.execute(
                        "update postrider.idempotency_key set status = 200, answer = ?, expires_at = ? where digest = ? and owner_id = ?",
                        vault.sealJson(answer),
                        clock.instant().plus(IdempotencyKey.LIFETIME),
                        key.digest(),
                        tenantId);
            }
        } catch (RuntimeException e) {
            // The request has been made, so its caller should still hear how it went.
            Logger.getLogger(TestAnswers.class)
                    .warnf("Could not store the answer of a test request: %s", e.getMessage());
        }
    }
}

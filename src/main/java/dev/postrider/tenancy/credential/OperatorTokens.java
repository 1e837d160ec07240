package dev.postrider.tenancy.credential;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.crypto.Tokens;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.base.paging.Slice;
import dev.postrider.tenancy.access.AccessChanged;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;

/** Makes, lists and revokes the tokens of named operators. Needs a transaction. */
@Singleton
public final class OperatorTokens {
    private static final int MOST_LIVE_TOKENS = 1000;

    private final Sql sql;
    private final AuditLog audit;
    private final Clock clock;
    private final Event<AccessChanged> accessChanges;

    OperatorTokens(Sql sql, AuditLog audit, Clock clock, Event<AccessChanged> accessChanges) {
        this.sql = sql;
        this.audit = audit;
        this.clock = clock;
        this.accessChanges = accessChanges;
    }

    public Page<OperatorOut> list(PageQuery query) {
        Slice slice = query.byId(IdKind.OPERATOR, Order.DESCENDING);
        return slice.page(
                        OperatorToken.<OperatorToken>find(
                                "id > ?1 and id < ?2", slice.sort("id"), slice.above(), slice.below()),
                        stored -> stored.id)
                .map(OperatorOut::of);
    }

    public OperatorOut create(Actor actor, OperatorIn in) {
        Instant now = clock.instant();
        Instant expiresAt = in.expiresAt() == null ? null : in.expiresAt().truncatedTo(ChronoUnit.MILLIS);
        if (expiresAt != null && !expiresAt.isAfter(now)) {
            throw ApiException.invalidField("expiresAt", "must be in the future");
        }
        sql.lock("operator tokens");
        if (OperatorToken.count("revokedAt is null and (expiresAt is null or expiresAt > ?1)", now)
                >= MOST_LIVE_TOKENS) {
            throw ApiException.badRequest(
                    "limit_reached", "There can be " + MOST_LIVE_TOKENS + " live operator tokens. Revoke one first.");
        }
        String token = Tokens.generate(OperatorToken.PREFIX);
        OperatorToken stored = new OperatorToken();
        stored.id = IdKind.OPERATOR.next(now);
        stored.name = in.name();
        stored.tokenHash = Tokens.hash(token);
        stored.tokenHint = OperatorToken.PREFIX + "..." + token.substring(token.length() - 4);
        stored.readOnly = requireNonNullElse(in.readOnly(), false);
        stored.createdAt = now;
        stored.expiresAt = expiresAt;
        stored.persist();
        audit.record(actor, "operator.create", subject(stored), OperatorOut.of(stored));
        return OperatorOut.revealing(stored, token);
    }

    public void revoke(Actor actor, String id) {
        OperatorToken stored = OperatorToken.<OperatorToken>findByIdOptional(id, LockModeType.PESSIMISTIC_WRITE)
                .orElseThrow(() -> ApiException.notFound("operator"));
        if (stored.revokedAt == null) {
            stored.revokedAt = clock.instant();
            audit.record(actor, "operator.revoke", subject(stored), Map.of("name", stored.name));
            accessChanges.fire(new AccessChanged());
        }
    }

    private static AuditLog.Subject subject(OperatorToken stored) {
        return new AuditLog.Subject(null, null, stored.id);
    }
}

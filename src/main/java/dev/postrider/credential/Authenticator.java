package dev.postrider.credential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import dev.postrider.access.AccessChanged;
import dev.postrider.access.Actor;
import dev.postrider.access.Caller;
import dev.postrider.access.Limits;
import dev.postrider.access.Principal;
import dev.postrider.crypto.Tokens;
import dev.postrider.crypto.Vault;
import dev.postrider.db.BriefCache;
import dev.postrider.db.Sql;
import dev.postrider.error.ApiException;
import dev.postrider.error.Errors;
import dev.postrider.settings.Settings;
import dev.postrider.tenant.Plans;
import dev.postrider.tenant.Tenant;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;

/** Finds what a token stands for. Answers are cached briefly enough for a revocation to reach every node within 2 s. */
@Singleton
public final class Authenticator {
    private sealed interface Verdict {}

    private record Valid(Credential credential) implements Verdict {}

    private record Refused(ApiException reason) implements Verdict {}

    private static final Refused UNKNOWN =
            new Refused(ApiException.unauthenticated("This token is not known, or has been revoked."));
    private static final Duration LAST_USE_PRECISION = Duration.ofMinutes(1);
    private static final int LONGEST_TOKEN = 128;

    private final Sql sql;
    private final Plans plans;
    private final Vault vault;
    private final Clock clock;
    private final byte[] adminToken;
    private final AsyncLoadingCache<String, Verdict> verdicts;

    Authenticator(Settings settings, Sql sql, Plans plans, Vault vault, Clock clock, ExecutorService workers) {
        this.sql = sql;
        this.plans = plans;
        this.vault = vault;
        this.clock = clock;
        this.adminToken = settings.adminToken().getBytes(UTF_8);
        this.verdicts = BriefCache.of(workers, this::look);
    }

    /** Does not block. Fails with an {@link ApiException} when the token is no good. */
    public CompletableFuture<Credential> authenticate(String token) {
        if (MessageDigest.isEqual(token.getBytes(UTF_8), adminToken)) {
            return CompletableFuture.completedFuture(new Credential(new Principal.Operator(), Instant.MAX, null));
        }
        if (!token.startsWith("pr_") || token.length() > LONGEST_TOKEN) {
            return CompletableFuture.failedFuture(UNKNOWN.reason());
        }
        return verdicts.get(token).thenApply(verdict -> {
            if (verdict instanceof Refused refused) {
                throw refused.reason();
            }
            Credential credential = ((Valid) verdict).credential();
            if (!credential.expiresAt().isAfter(clock.instant())) {
                throw ApiException.unauthenticated("This token has expired.");
            }
            return credential;
        });
    }

    void forget(@Observes(during = TransactionPhase.AFTER_SUCCESS) AccessChanged change) {
        verdicts.synchronous().invalidateAll();
    }

    private Verdict look(String token) {
        byte[] hash = Tokens.hash(token);
        try {
            return sql.transaction(() -> token.startsWith(PortalToken.PREFIX)
                    ? PortalToken.<PortalToken>find("tokenHash", hash)
                            .firstResultOptional()
                            .map(this::judge)
                            .orElse(UNKNOWN)
                    : ApiKey.<ApiKey>find("tokenHash = ?1 and revokedAt is null", hash)
                            .firstResultOptional()
                            .map(this::judge)
                            .orElse(UNKNOWN));
        } catch (RuntimeException e) {
            // Cached like any refusal, which spares a struggling database.
            return new Refused(Errors.explain(e));
        }
    }

    private Verdict judge(ApiKey key) {
        Instant now = clock.instant();
        Instant expiresAt = requireNonNullElse(key.expiresAt, Instant.MAX);
        if (expiresAt.isAfter(now)
                && (key.lastUsedAt == null
                        || key.lastUsedAt.plus(LAST_USE_PRECISION).isBefore(now))) {
            key.lastUsedAt = now;
        }
        Actor actor = new Actor(Actor.Type.API_KEY, key.id, key.name);
        return withinTenant(
                key.tenantId,
                limits -> new Credential(
                        new Caller(
                                actor,
                                key.tenantId,
                                limits,
                                key.permissions(),
                                key.appIds == null ? null : Set.copyOf(key.appIds),
                                null),
                        expiresAt,
                        key.signingSecret == null ? null : new RequestSignature(vault.open(key.signingSecret))));
    }

    private Verdict judge(PortalToken token) {
        Actor actor = new Actor(Actor.Type.PORTAL_TOKEN, token.id, requireNonNullElse(token.sessionId, "portal"));
        return withinTenant(
                token.tenantId,
                limits -> new Credential(
                        new Caller(
                                actor,
                                token.tenantId,
                                limits,
                                token.permissions(),
                                Set.of(token.appId),
                                Set.copyOf(token.featureFlags)),
                        token.expiresAt,
                        null));
    }

    private Verdict withinTenant(String tenantId, Function<Limits, Credential> credential) {
        Tenant tenant = Tenant.findById(tenantId);
        if (tenant == null || tenant.deletedAt != null) {
            return UNKNOWN;
        }
        return tenant.suspended
                ? new Refused(
                        ApiException.of(403, "tenant_suspended", "This tenant is suspended. Contact the operator."))
                : new Valid(credential.apply(plans.limitsOf(tenant)));
    }
}

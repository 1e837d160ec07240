package dev.postrider.tenancy.credential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.crypto.Tokens;
import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.base.paging.Slice;
import dev.postrider.base.paging.Weight;
import dev.postrider.tenancy.access.AccessChanged;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.application.Applications;
import dev.postrider.tenancy.audit.AuditLog;
import dev.postrider.tenancy.tenant.Tenants;
import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A key sees, makes, rotates and revokes only keys that are no stronger than itself. Needs a transaction. */
@Singleton
public final class ApiKeys {
    private static final int DEFAULT_GRACE_SECONDS = 86_400;
    private static final int MOST_LIVE_KEYS = 1000;

    private final Sql sql;
    private final Tenants tenants;
    private final Applications applications;
    private final Vault vault;
    private final AuditLog audit;
    private final Clock clock;
    private final Event<AccessChanged> accessChanges;

    ApiKeys(
            Sql sql,
            Tenants tenants,
            Applications applications,
            Vault vault,
            AuditLog audit,
            Clock clock,
            Event<AccessChanged> accessChanges) {
        this.sql = sql;
        this.tenants = tenants;
        this.applications = applications;
        this.vault = vault;
        this.audit = audit;
        this.clock = clock;
        this.accessChanges = accessChanges;
    }

    public Page<ApiKeyOut> list(Caller caller, PageQuery query) {
        Slice slice = query.byId(IdKind.API_KEY, Order.DESCENDING);
        ApiKey own = strengthOf(caller);
        // ApiKey.covers, in SQL: there may be any number of revoked keys to pass over.
        Page<String> ids = slice.page(
                slice.keysThatFit(sql, """
                        select id, app_ids from postrider.api_key
                        where tenant_id = :tenant and id > :above and id < :below and scopes <@ :scopes::text[]
                          and (:apps::text[] is null or app_ids <@ :apps::text[])
                          and (:expiry::timestamptz is null or expires_at <= :expiry)
                          and (not :signed or signing_secret is not null)
                        order by id %s limit :limit""".formatted(slice.direction()), "id", Weight.ofList("app_ids"))
                        .set("tenant", caller.tenantId())
                        .set(
                                "scopes",
                                Stream.of(Scope.values())
                                        .filter(scope -> own.permissions().containsAll(scope.grants()))
                                        .toList())
                        .set("apps", own.appIds)
                        .set("expiry", own.expiresAt)
                        .set("signed", own.signingSecret != null),
                row -> row.text("id"),
                id -> id);
        return ids.with(ApiKey.<ApiKey>list("id in ?1", slice.shownOrder("id"), ids.data()))
                .map(ApiKeyOut::of);
    }

    public ApiKeyOut get(Caller caller, String id) {
        return ApiKeyOut.of(require(caller, id));
    }

    public ApiKeyOut create(Caller caller, ApiKeyIn in) {
        ApiKey own = strengthOf(caller);
        ApiKey key = new ApiKey();
        key.name = in.name();
        key.scopes = requireNonNullElse(in.scopes(), own.scopes).stream()
                .distinct()
                .sorted()
                .toList();
        key.appIds = in.appIds() == null ? own.appIds : resolve(caller, in.appIds());
        key.expiresAt = in.expiresAt() == null ? own.expiresAt : in.expiresAt().truncatedTo(ChronoUnit.MILLIS);
        if (key.expiresAt != null && !key.expiresAt.isAfter(clock.instant())) {
            throw ApiException.invalidField("expiresAt", "must be in the future");
        }
        ApiKeyOut made = issue(caller, key, requireNonNullElse(in.requireSignature(), own.signingSecret != null));
        audit.record(caller.actor(), "key.create", AuditLog.Subject.of(caller, key.id), ApiKeyOut.of(key));
        return made;
    }

    /** Makes a key with the same rights, and lets the old one run out. */
    public ApiKeyOut rotate(Caller caller, String id, ApiKeyRotateIn in) {
        ApiKey old = require(caller, id);
        Instant now = clock.instant();
        if (old.revokedAt != null || (old.expiresAt != null && !old.expiresAt.isAfter(now))) {
            throw ApiException.conflict("This key is revoked or has expired. Create a new one.");
        }
        ApiKey key = new ApiKey();
        key.name = old.name;
        key.scopes = old.scopes;
        key.appIds = old.appIds;
        key.expiresAt = old.expiresAt;
        ApiKeyOut made = issue(caller, key, old.signingSecret != null);
        Instant graceEnd = now.plusSeconds(requireNonNullElse(in.gracePeriodSeconds(), DEFAULT_GRACE_SECONDS));
        old.expiresAt = old.expiresAt == null || graceEnd.isBefore(old.expiresAt) ? graceEnd : old.expiresAt;
        audit.record(caller.actor(), "key.rotate", AuditLog.Subject.of(caller, id), Map.of("replacedBy", key.id));
        accessChanges.fire(new AccessChanged());
        return made;
    }

    public void revoke(Caller caller, String id) {
        ApiKey key = require(caller, id);
        if (key.revokedAt == null) {
            key.revokedAt = clock.instant();
            audit.record(caller.actor(), "key.revoke", AuditLog.Subject.of(caller, id));
            accessChanges.fire(new AccessChanged());
        }
    }

    private ApiKeyOut issue(Caller caller, ApiKey key, boolean signed) {
        String prefix = "pr_" + tenants.require(caller.tenantId()).environment.wireName + "_";
        String token = Tokens.generate(prefix);
        String signingSecret = signed ? Tokens.generate("prsig_") : null;
        key.createdAt = clock.instant();
        key.id = IdKind.API_KEY.next(key.createdAt);
        key.tenantId = caller.tenantId();
        key.tokenHash = Tokens.hash(token);
        key.tokenHint = prefix + "..." + token.substring(token.length() - 4);
        key.signingSecret = signingSecret == null ? null : vault.seal(signingSecret.getBytes(UTF_8));
        if (!strengthOf(caller).covers(key)) {
            throw ApiException.forbidden(
                    "A key cannot make a stronger one: more scopes, more applications, a later expiry, or no need to sign.");
        }
        if (ApiKey.count(
                        "tenantId = ?1 and revokedAt is null and (expiresAt is null or expiresAt > ?2)",
                        key.tenantId,
                        key.createdAt)
                >= MOST_LIVE_KEYS) {
            throw ApiException.badRequest(
                    "limit_reached", "A tenant can have " + MOST_LIVE_KEYS + " live keys. Revoke one first.");
        }
        key.persist();
        return ApiKeyOut.revealing(key, token, signingSecret);
    }

    private List<String> resolve(Caller caller, List<String> idsOrUids) {
        Map<String, String> ids = applications.idsOf(caller, idsOrUids);
        return IntStream.range(0, idsOrUids.size())
                .mapToObj(i -> Optional.ofNullable(ids.get(idsOrUids.get(i)))
                        .orElseThrow(
                                () -> ApiException.invalidField("appIds." + i, "is not an application within reach")))
                .distinct()
                .toList();
    }

    private static ApiKey require(Caller caller, String id) {
        return ApiKey.<ApiKey>findByIdOptional(id)
                .filter(key -> key.tenantId.equals(caller.tenantId())
                        && strengthOf(caller).covers(key))
                .orElseThrow(() -> ApiException.notFound("key"));
    }

    /** The caller's own key or, for the operator, one without limits. */
    private static ApiKey strengthOf(Caller caller) {
        if (caller.actor().type() == Actor.Type.API_KEY) {
            return ApiKey.<ApiKey>findByIdOptional(caller.actor().id()).orElseThrow(Permission.MANAGE_KEYS::refusal);
        }
        caller.require(Permission.MANAGE_TENANT);
        ApiKey unlimited = new ApiKey();
        unlimited.scopes = List.of(Scope.values());
        return unlimited;
    }
}

package dev.postrider.destination.autoconfig;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.id.KeptIds;
import dev.postrider.base.json.Rules;
import dev.postrider.base.paging.Page;
import dev.postrider.base.settings.Settings;
import dev.postrider.endpoint.EndpointLists;
import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.EndpointQuery;
import dev.postrider.endpoint.EndpointSecrets;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.endpoint.SecretRotateIn;
import dev.postrider.endpoint.SigningKeys;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.access.TokenPurpose;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.Applications;
import dev.postrider.tenancy.audit.AuditLog;
import dev.postrider.tenancy.credential.NarrowToken;
import dev.postrider.tenancy.credential.NarrowTokens;
import dev.postrider.wire.signing.SigningKey;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes, shows, rotates and deletes subscriptions. Call its methods inside a transaction. */
@Singleton
final class AutoConfigs {
    private static final int MOST_PENDING = 100;
    private static final String PENDING = "appId = ?1 and signingKey is not null";

    private final Applications applications;
    private final NarrowTokens tokens;
    private final Endpoints endpoints;
    private final EndpointSecrets secrets;
    private final Sql sql;
    private final Vault vault;
    private final AuditLog audit;
    private final URI publicUrl;

    AutoConfigs(
            Applications applications,
            NarrowTokens tokens,
            Endpoints endpoints,
            EndpointSecrets secrets,
            Sql sql,
            Vault vault,
            AuditLog audit,
            Settings settings) {
        this.applications = applications;
        this.tokens = tokens;
        this.endpoints = endpoints;
        this.secrets = secrets;
        this.sql = sql;
        this.vault = vault;
        this.audit = audit;
        this.publicUrl = settings.publicUrl();
    }

    Page<AutoConfigSubscriptionOut> list(Caller caller, String app, EndpointQuery query) {
        return tokens.list(applications.require(caller, app), TokenPurpose.AUTO_CONFIG, query, query.order)
                .map(subscription -> show(subscription, AutoConfigToken.V2));
    }

    AutoConfigOut create(Caller caller, String idOrUid, @Nullable List<String> flags, AutoConfigToken form) {
        // The lock makes the count exact.
        Application app = applications.lock(applications.require(caller, idOrUid));
        if (isFull(app)) {
            removeEnded(caller, app);
        }
        if (isFull(app)) {
            throw ApiException.badRequest(
                    "limit_reached",
                    "An application can have " + MOST_PENDING + " pending subscriptions. Delete one first.");
        }
        NarrowToken subscription = tokens.blank(app, TokenPurpose.AUTO_CONFIG, "auto-config");
        subscription.endpointId = IdKind.ENDPOINT.next(subscription.createdAt);
        Set<String> inherited = caller.featureFlags();
        subscription.featureFlags = flags != null && !flags.isEmpty()
                ? Rules.distinct(flags)
                : inherited == null ? null : List.copyOf(inherited);
        requireFlagsOf(subscription, caller);
        SigningKey key = SigningKey.generate();
        keepPending(subscription, key, caller);
        String token = renew(subscription, key, form);
        subscription.persist();
        audit.record(
                caller.actor(),
                "autoconfig.create",
                subscription.subject(),
                Map.of("endpoint", endpointIdOf(subscription)));
        return issued(subscription, token);
    }

    NarrowToken require(Caller caller, AutoConfigPath path) {
        return reachable(caller, path, false);
    }

    NarrowToken lock(Caller caller, AutoConfigPath path) {
        return reachable(caller, path, true);
    }

    /** Version 1 names a subscription by its endpoint, which may not exist yet. */
    AutoConfigPath pathOf(Caller caller, EndpointPath endpoint) {
        Application app = applications.require(caller, endpoint.app);
        String id = Endpoints.find(caller, app, endpoint.endpoint)
                .map(found -> KeptIds.shown(found.id))
                .orElse(endpoint.endpoint);
        AutoConfigPath path = new AutoConfigPath();
        path.app = app.id;
        path.subscription = tokens.idsOf(app.id, TokenPurpose.AUTO_CONFIG, id).stream()
                .findFirst()
                .orElseThrow(AutoConfigs::notFound);
        return path;
    }

    AutoConfigSubscriptionOut show(NarrowToken subscription, AutoConfigToken form) {
        boolean pending = subscription.signingKey != null;
        boolean destination = !pending
                && sql.anyRow(
                        "select from postrider.endpoint where id = ? and " + EndpointLists.IS_DESTINATION,
                        subscription.endpointId);
        return new AutoConfigSubscriptionOut(
                subscription.id,
                requireNonNull(subscription.tokenHint),
                pending ? AutoConfigSubscriptionOut.Stage.PENDING : AutoConfigSubscriptionOut.Stage.ACTIVE,
                form == AutoConfigToken.V1 || !(pending || destination) ? subscription.endpointId : null,
                destination ? subscription.endpointId : null,
                subscription.createdAt,
                subscription.updatedAt,
                subscription.endsAt());
    }

    AutoConfigOut rotate(Caller caller, AutoConfigPath path, AutoConfigRotateIn in, AutoConfigToken form) {
        NarrowToken subscription = lock(caller, path);
        requireFlagsOf(subscription, caller);
        SecretRotateIn wanted = requireNonNullElse(in.signingSecret(), new SecretRotateIn(null, null, null));
        SigningKey key = SigningKeys.parseOrGenerate("signingSecret.key", wanted.key());
        if (wanted.algorithm() == SecretRotateIn.Algorithm.ED25519
                || !key.shown().equals(key.stored())) {
            throw ApiException.invalidField("signingSecret", "must be an HMAC key, since the SDKs verify no other");
        }
        if (subscription.signingKey != null) {
            keepPending(subscription, key, caller);
        } else {
            secrets.rotate(
                    caller,
                    endpoints.require(caller, subscription.appId, endpointIdOf(subscription)),
                    new SecretRotateIn(key.stored(), null, wanted.gracePeriodSeconds()));
        }
        audit.record(caller.actor(), "autoconfig.rotate", subscription.subject());
        return issued(subscription, renew(subscription, key, form));
    }

    /** Its endpoint stays, as an ordinary one. */
    void delete(Caller caller, AutoConfigPath path) {
        NarrowToken subscription = lock(caller, path);
        // Not through the entity, which the endpoint's deletion may be taking away just now.
        NarrowToken.delete("id", subscription.id);
        audit.record(caller.actor(), "autoconfig.delete", subscription.subject());
    }

    static String endpointIdOf(NarrowToken subscription) {
        return requireNonNull(subscription.endpointId);
    }

    private static boolean isFull(Application app) {
        return NarrowToken.count(PENDING, app.id) >= MOST_PENDING;
    }

    private void removeEnded(Caller caller, Application app) {
        for (NarrowToken pending : NarrowToken.<NarrowToken>list(PENDING, app.id)) {
            if (tokens.hasEnded(pending) && tokens.deleteIfUntouched(pending)) {
                audit.record(caller.actor(), "autoconfig.delete", pending.subject(), Map.of("reason", "ended"));
            }
        }
    }

    private NarrowToken reachable(Caller caller, AutoConfigPath path, boolean forChange) {
        Application app = applications.require(caller, path.app);
        if (caller.confinement() != null && !caller.actor().id().equals(path.subscription)) {
            throw notFound();
        }
        if (forChange) {
            tokens.lock(app.id, path.subscription);
        }
        return tokens.find(app.id, TokenPurpose.AUTO_CONFIG, path.subscription).orElseThrow(AutoConfigs::notFound);
    }

    /** A pending token can add an endpoint, so its maker must not be able to keep one for after its own end. */
    private void keepPending(NarrowToken subscription, SigningKey key, Caller maker) {
        subscription.signingKey = vault.sealJson(SigningKeys.of(key));
        subscription.linkId = maker.isLink() ? maker.actor().id() : null;
        subscription.expiresAt = NarrowTokens.expiryOf(maker);
    }

    private String renew(NarrowToken subscription, SigningKey key, AutoConfigToken form) {
        String token = form.write(subscription, publicUrl, key, tokens.renew(subscription));
        subscription.tokenHint = form.hintOf(token);
        return token;
    }

    private static AutoConfigOut issued(NarrowToken subscription, String token) {
        return new AutoConfigOut(
                subscription.id,
                token,
                endpointIdOf(subscription),
                subscription.createdAt,
                subscription.updatedAt,
                subscription.endsAt());
    }

    private static void requireFlagsOf(NarrowToken subscription, Caller caller) {
        Set<String> own = caller.featureFlags();
        if (own != null && (subscription.featureFlags == null || !own.containsAll(subscription.featureFlags))) {
            throw ApiException.forbidden("A portal token cannot get a token with feature flags that it lacks.");
        }
    }

    private static ApiException notFound() {
        return ApiException.notFound("auto-config subscription");
    }
}

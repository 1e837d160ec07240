package dev.postrider.endpoint;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.id.KeptIds;
import dev.postrider.base.json.Rules;
import dev.postrider.base.json.Saved;
import dev.postrider.eventtype.EventTypeLists;
import dev.postrider.outbox.operational.OperationalEventType;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.Applications;
import dev.postrider.tenancy.application.KeepIdQuery;
import dev.postrider.tenancy.audit.AuditLog;
import dev.postrider.wire.egress.Target;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Call its methods inside a transaction. */
@Singleton
public final class Endpoints {
    private static final int MOST_PER_INTEGRATION = 100;

    private final Applications applications;
    private final Sql sql;
    private final EventTypeLists eventTypes;
    private final EndpointChanges changes;
    private final UrlPolicy urls;
    private final Vault vault;
    private final AuditLog audit;
    private final Clock clock;
    private final SecretReads secretReads;

    Endpoints(
            Applications applications,
            Sql sql,
            EventTypeLists eventTypes,
            EndpointChanges changes,
            UrlPolicy urls,
            Vault vault,
            AuditLog audit,
            Clock clock,
            SecretReads secretReads) {
        this.applications = applications;
        this.sql = sql;
        this.eventTypes = eventTypes;
        this.changes = changes;
        this.urls = urls;
        this.vault = vault;
        this.audit = audit;
        this.clock = clock;
        this.secretReads = secretReads;
    }

    public Endpoint require(Caller caller, String app, String idOrUid) {
        return require(caller, applications.require(caller, app), idOrUid);
    }

    public Endpoint require(Caller caller, Application app, String idOrUid) {
        return find(caller, app, idOrUid).orElseThrow(() -> ApiException.notFound("endpoint"));
    }

    /** For reading history, which outlives an endpoint. */
    public Endpoint requireEvenDeleted(Application app, String idOrUid) {
        return findEvenDeleted(app, idOrUid).orElseThrow(() -> ApiException.notFound("endpoint"));
    }

    public EndpointOut show(Caller caller, EndpointSummary endpoint) {
        boolean whole = secretReads.allow(
                caller, endpoint.subject(), SecretReads.Kind.URL, endpoint.urlWithCredentials != null);
        return EndpointOut.of(endpoint, whole ? fullUrl(endpoint) : endpoint.url);
    }

    public Endpoint create(Caller caller, Application app, EndpointIn in) {
        return create(caller, app, in, endpoint -> {});
    }

    /** {@code complete} gives it further settings, before it is stored and anyone is told. */
    public Endpoint create(Caller caller, Application app, EndpointIn in, Consumer<Endpoint> complete) {
        // The lock makes the count exact under concurrent creates.
        applications.lock(app);
        Integer allowed = caller.limits().endpointsPerApp();
        if (allowed != null && Endpoint.count("appId = ?1 and deletedAt is null", app.id) >= allowed) {
            throw ApiException.badRequest(
                    "limit_reached",
                    allowed == 0
                            ? "This plan does not include webhooks."
                            : "This plan allows " + allowed + " endpoint(s) per application.");
        }
        String integrationId = caller.integrationId();
        if (integrationId != null && idsMadeBy(app, integrationId).size() >= MOST_PER_INTEGRATION) {
            throw ApiException.badRequest(
                    "limit_reached", "An integration can have " + MOST_PER_INTEGRATION + " endpoints.");
        }
        Endpoint endpoint = new Endpoint();
        endpoint.createdAt = clock.instant();
        endpoint.updatedAt = endpoint.createdAt;
        endpoint.id = IdKind.ENDPOINT.next(endpoint.createdAt);
        endpoint.integrationId = integrationId;
        endpoint.appId = app.id;
        endpoint.tenantId = app.tenantId;
        endpoint.appThrottleRate = app.throttleRate;
        endpoint.signingKeys = vault.sealJson(SigningKeys.of(SigningKeys.parseOrGenerate("secret", in.secret())));
        endpoint.headers =
                CustomHeaders.of(requireNonNullElse(in.headers(), Map.of())).sealedBy(vault);
        assignUrl(endpoint, in.url());
        assign(caller, endpoint, in);
        complete.accept(endpoint);
        endpoint.persistAndFlush();
        changes.announce(endpoint, OperationalEventType.ENDPOINT_CREATED);
        audit.record(caller.actor(), "endpoint.create", endpoint.subject());
        return endpoint;
    }

    /** For one that is being created. It holds for each later URL too. */
    public void makeUrlSecret(Endpoint endpoint) {
        endpoint.urlIsSecret = true;
        assignUrl(endpoint, fullUrl(endpoint));
    }

    /** Completes a new endpoint with the id that it is to keep, if there is one. */
    public static Consumer<Endpoint> keeping(Application app, @Nullable String id) {
        return endpoint -> {
            if (id != null) {
                if (findEvenDeleted(app, id)
                        .filter(other -> other.deletedAt == null)
                        .isPresent()) {
                    throw ApiException.conflict("Another endpoint of this application has this id.");
                }
                endpoint.id = KeptIds.newStored(id);
            }
        };
    }

    public Saved<Endpoint> put(Caller caller, Application app, String idOrUid, EndpointIn in, KeepIdQuery query) {
        String idToKeep = query.idToKeep(caller, IdKind.ENDPOINT, "endpoint_id", idOrUid);
        return find(caller, applications.lock(app), idOrUid)
                .map(endpoint -> new Saved<>(update(caller, endpoint, current -> in.replacing(endpoint)), false))
                .orElseGet(() -> new Saved<>(create(caller, app, in, keeping(app, idToKeep)), true));
    }

    /** Leaves the secret, the headers and the delivery controls alone. */
    public Endpoint update(Caller caller, Endpoint endpoint, UnaryOperator<EndpointIn> change) {
        changes.apply(endpoint, () -> assignChange(caller, endpoint, change));
        return endpoint;
    }

    /** The same, as a part of a change that {@link EndpointChanges} applies. */
    public void assignChange(Caller caller, Endpoint endpoint, UnaryOperator<EndpointIn> change) {
        EndpointIn before = settingsOf(endpoint);
        EndpointIn in = change.apply(before);
        // A URL saved under a laxer policy must not stop other changes. A stand-in comes back from who was shown it.
        if (!in.url().equals(before.url()) && !(endpoint.urlIsSecret && in.url().equals(endpoint.url))) {
            assignUrl(endpoint, in.url());
        }
        assign(caller, endpoint, in);
        audit.recordChange(caller.actor(), "endpoint.update", endpoint.subject(), before, settingsOf(endpoint));
    }

    public void enable(Caller caller, Endpoint endpoint) {
        switchTo(caller, endpoint, false);
    }

    /** Disables those of an integration's endpoints that are enabled, and says how many. */
    public int disableThoseOf(Caller caller, Application app, String integrationId) {
        int disabled = 0;
        for (String id : idsMadeBy(applications.lock(app), integrationId)) {
            Endpoint endpoint = Endpoint.findById(id, LockModeType.PESSIMISTIC_WRITE);
            if (endpoint.deletedAt == null && endpoint.disabledAt == null) {
                switchTo(caller, endpoint, true);
                disabled++;
            }
            // One can be megabytes.
            Endpoint.getEntityManager().detach(endpoint);
        }
        return disabled;
    }

    public void delete(Caller caller, Endpoint endpoint) {
        changes.delete(endpoint);
        audit.record(caller.actor(), "endpoint.delete", endpoint.subject());
    }

    public static Optional<Endpoint> find(Caller caller, Application app, String idOrUid) {
        return findEvenDeleted(app, idOrUid)
                .filter(endpoint ->
                        endpoint.deletedAt == null && caller.reachesEndpoint(endpoint.id, endpoint.integrationId));
    }

    private List<String> idsMadeBy(Application app, String integrationId) {
        return sql.list(
                "select id from postrider.endpoint where app_id = ? and integration_id = ? and deleted_at is null order by id",
                row -> row.text("id"),
                app.id,
                integrationId);
    }

    private void switchTo(Caller caller, Endpoint endpoint, boolean disabled) {
        changes.apply(endpoint, () -> {
            EndpointIn before = settingsOf(endpoint);
            assignDisabled(endpoint, disabled);
            audit.recordChange(caller.actor(), "endpoint.update", endpoint.subject(), before, settingsOf(endpoint));
        });
    }

    private static Optional<Endpoint> findEvenDeleted(Application app, String idOrUid) {
        return named(app, idOrUid)
                .or(() -> KeptIds.standIn(IdKind.ENDPOINT, idOrUid)
                        .flatMap(name -> named(app, name).filter(endpoint -> !endpoint.id.equals(name))));
    }

    /** A kept id can be given again once its endpoint is deleted. It then names the latest. */
    private static Optional<Endpoint> named(Application app, String idOrUid) {
        return IdKind.ENDPOINT.isId(idOrUid)
                ? Endpoint.<Endpoint>find(
                                "appId = ?1 and id >= ?2 and id < ?3 order by deletedAt desc nulls first",
                                app.id,
                                idOrUid,
                                KeptIds.end(idOrUid))
                        .firstResultOptional()
                : Endpoint.<Endpoint>find("appId = ?1 and uid = ?2", app.id, idOrUid)
                        .firstResultOptional();
    }

    private void assignUrl(Endpoint endpoint, String url) {
        Target target = ApiException.parsing("url", () -> urls.acceptForEndpoint(url));
        endpoint.url = endpoint.urlIsSecret ? SecretUrl.standInFor(target) : target.url();
        endpoint.urlWithCredentials =
                endpoint.urlIsSecret || target.hasCredentials() ? vault.sealJson(target.urlWithCredentials()) : null;
    }

    private void assign(Caller caller, Endpoint endpoint, EndpointIn in) {
        Rules.requireUnlikeId(IdKind.ENDPOINT, "uid", in.uid());
        if (!Objects.equals(in.uid(), endpoint.uid)) {
            Rules.requireFitForPath("uid", in.uid());
        }
        if (in.uid() != null
                && Endpoint.count("uid = ?1 and appId = ?2 and id <> ?3", in.uid(), endpoint.appId, endpoint.id) > 0) {
            throw ApiException.conflict("Another endpoint of this application has this uid.");
        }
        requireKnownTypes(caller, endpoint, in);
        endpoint.uid = in.uid();
        endpoint.description = requireNonNullElse(in.description(), "");
        endpoint.eventTypes = Rules.distinctIfAny(in.types());
        endpoint.channels = Rules.distinctIfAny(in.channels());
        endpoint.throttleRate = in.rate();
        endpoint.version = requireNonNullElse(in.version(), 1);
        endpoint.metadata = Rules.metadata(in.metadata());
        assignDisabled(endpoint, requireNonNullElse(in.disabled(), false));
    }

    private void assignDisabled(Endpoint endpoint, boolean disabled) {
        if (disabled != (endpoint.disabledAt != null)) {
            endpoint.disabledAt = disabled ? clock.instant() : null;
            endpoint.disabledReason = disabled ? DisabledReason.MANUAL : null;
        }
    }

    /** A type that the endpoint already has may stay, even if it has since been archived. */
    private void requireKnownTypes(Caller caller, Endpoint endpoint, EndpointIn in) {
        List<String> wanted = requireNonNullElse(in.types(), List.of());
        Set<String> live = wanted.isEmpty() ? Set.of() : eventTypes.liveAmong(caller, wanted);
        Set<String> kept = Set.copyOf(requireNonNullElse(endpoint.eventTypes, List.of()));
        for (int i = 0; i < wanted.size(); i++) {
            String name = wanted.get(i);
            if (name.endsWith("*") || kept.contains(name)) {
                continue;
            }
            String field = in.typesField() + "." + i;
            if (endpoint.application().operational) {
                if (!OperationalEventType.mayBeInFilter(name)) {
                    throw ApiException.invalidField(field, "must be one of " + OperationalEventType.names());
                }
            } else if (!live.contains(name)) {
                throw ApiException.invalidField(field, "the event type " + name + " does not exist, or is archived");
            }
        }
    }

    private EndpointIn settingsOf(Endpoint endpoint) {
        return new EndpointIn(
                fullUrl(endpoint),
                endpoint.description,
                endpoint.uid,
                endpoint.disabledAt != null,
                endpoint.eventTypes,
                null,
                endpoint.channels,
                endpoint.throttleRate,
                null,
                endpoint.version,
                endpoint.metadata,
                null,
                null);
    }

    public String fullUrl(EndpointSummary endpoint) {
        return vault.openIfSet(endpoint.urlWithCredentials, String.class).orElse(endpoint.url);
    }
}

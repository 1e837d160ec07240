package dev.postrider.tenancy.tenant;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.base.paging.Slice;
import dev.postrider.tenancy.access.AccessChanged;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.util.function.UnaryOperator;

/** Call its methods inside a transaction. */
@Singleton
public final class Tenants {
    private final Plans plans;
    private final AuditLog audit;
    private final Clock clock;
    private final Event<TenantEvent> events;
    private final Event<AccessChanged> accessChanges;

    Tenants(Plans plans, AuditLog audit, Clock clock, Event<TenantEvent> events, Event<AccessChanged> accessChanges) {
        this.plans = plans;
        this.audit = audit;
        this.clock = clock;
        this.events = events;
        this.accessChanges = accessChanges;
    }

    public Tenant require(String id) {
        return Tenant.<Tenant>findByIdOptional(id)
                .filter(tenant -> tenant.deletedAt == null)
                .orElseThrow(() -> ApiException.notFound("tenant"));
    }

    /** Lets the operator, or Postrider itself, use the services that a tenant uses. */
    public Caller actAs(Actor actor, String tenantId) {
        return Caller.onBehalfOf(actor, tenantId, plans.limitsOf(require(tenantId)));
    }

    public Page<Tenant> list(PageQuery query) {
        Slice slice = query.byId(IdKind.TENANT, Order.ASCENDING);
        return slice.page(
                Tenant.<Tenant>find(
                        "deletedAt is null and id > ?1 and id < ?2", slice.sort("id"), slice.above(), slice.below()),
                tenant -> tenant.id);
    }

    public Tenant create(Actor actor, TenantIn in) {
        Tenant tenant = new Tenant();
        tenant.createdAt = clock.instant();
        tenant.id = IdKind.TENANT.next(tenant.createdAt);
        assign(tenant, in);
        tenant.persistAndFlush();
        events.fire(new TenantEvent.Created(tenant.id));
        audit.record(actor, "tenant.create", subject(tenant), in);
        return tenant;
    }

    public Tenant update(Actor actor, String id, UnaryOperator<TenantIn> change) {
        Tenant tenant = lock(id);
        TenantIn in = change.apply(new TenantIn(tenant.name, tenant.environment, tenant.plan, tenant.suspended));
        assign(tenant, in);
        audit.record(actor, "tenant.update", subject(tenant), in);
        accessChanges.fire(new AccessChanged());
        return tenant;
    }

    /** Shuts the tenant out and stops its deliveries at once. Its data is erased in the background. */
    public void delete(Actor actor, String id) {
        Tenant tenant = lock(id);
        tenant.deletedAt = clock.instant();
        tenant.plan = null;
        events.fire(new TenantEvent.Deleted(id));
        // Not one of the tenant's own entries, which are erased with it.
        audit.record(actor, "tenant.delete", new AuditLog.Subject(null, null, id));
        accessChanges.fire(new AccessChanged());
    }

    private Tenant lock(String id) {
        Tenant.getEntityManager().refresh(require(id), LockModeType.PESSIMISTIC_WRITE);
        return require(id);
    }

    private void assign(Tenant tenant, TenantIn in) {
        if (in.plan() != null
                && Plan.findByIdOptional(in.plan(), LockModeType.PESSIMISTIC_READ)
                        .isEmpty()) {
            throw ApiException.invalidField("plan", "is not the name of a plan");
        }
        tenant.name = in.name();
        tenant.environment = requireNonNullElse(in.environment(), TenantEnvironment.LIVE);
        tenant.plan = in.plan();
        tenant.suspended = requireNonNullElse(in.suspended(), false);
        tenant.updatedAt = clock.instant();
    }

    private static AuditLog.Subject subject(Tenant tenant) {
        return new AuditLog.Subject(tenant.id, null, tenant.id);
    }
}

package dev.postrider.tenancy.tenant;

import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.Rules;
import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.base.paging.Slice;
import dev.postrider.base.settings.Settings;
import dev.postrider.tenancy.access.AccessChanged;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.access.Limits;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.time.Duration;

/** Call its methods inside a transaction. */
@Singleton
public final class Plans {
    private final Settings settings;
    private final Sql sql;
    private final AuditLog audit;
    private final Clock clock;
    private final Event<AccessChanged> accessChanges;

    Plans(Settings settings, Sql sql, AuditLog audit, Clock clock, Event<AccessChanged> accessChanges) {
        this.settings = settings;
        this.sql = sql;
        this.audit = audit;
        this.clock = clock;
        this.accessChanges = accessChanges;
    }

    public Limits limitsOf(Tenant tenant) {
        Plan plan = tenant.plan == null ? new Plan() : require(tenant.plan);
        Duration retention = plan.retentionDays == null ? settings.retention() : Duration.ofDays(plan.retentionDays);
        return new Limits(plan.requestsPerMinute, plan.requestsPerDay, plan.endpointsPerApp, retention);
    }

    public Plan require(String name) {
        return Plan.<Plan>findByIdOptional(name).orElseThrow(() -> ApiException.notFound("plan"));
    }

    public Page<Plan> list(PageQuery query) {
        Slice slice = query.byName(Order.ASCENDING);
        return slice.page(
                Plan.<Plan>find("name > ?1 and name < ?2", slice.sort("name"), slice.above(), slice.below()),
                plan -> plan.name);
    }

    /** Refuses a name that is taken, where {@link #put} would replace that plan's limits. */
    public Plan create(Actor actor, String name, PlanIn in) {
        sql.lock("plans");
        if (Plan.findByIdOptional(name).isPresent()) {
            throw ApiException.invalidField("plan_name", "is the name of another plan. Open that one to change it");
        }
        return put(actor, name, in);
    }

    public Plan put(Actor actor, String name, PlanIn in) {
        Rules.requireNameInPath("plan_name", name);
        sql.lock("plans");
        Plan plan = Plan.<Plan>findByIdOptional(name).orElseGet(Plan::new);
        plan.updatedAt = clock.instant();
        if (!plan.isPersistent()) {
            Rules.requireFitForPath("plan_name", name);
            plan.name = name;
            plan.createdAt = plan.updatedAt;
        }
        plan.requestsPerMinute = in.requestsPerMinute();
        plan.requestsPerDay = in.requestsPerDay();
        plan.endpointsPerApp = in.endpointsPerApp();
        plan.retentionDays = in.retentionDays();
        plan.persist();
        audit.record(actor, "plan.put", new AuditLog.Subject(null, null, name), in);
        accessChanges.fire(new AccessChanged());
        return plan;
    }

    public void delete(Actor actor, String name) {
        Plan plan = Plan.<Plan>findByIdOptional(name, LockModeType.PESSIMISTIC_WRITE)
                .orElseThrow(() -> ApiException.notFound("plan"));
        long tenants = Tenant.count("plan", name);
        if (tenants > 0) {
            throw ApiException.conflict(
                    "This plan is in use by " + tenants + " tenant(s). Move them to another first.");
        }
        plan.delete();
        audit.record(actor, "plan.delete", new AuditLog.Subject(null, null, name));
    }
}

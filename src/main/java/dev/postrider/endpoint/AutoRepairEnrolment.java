package dev.postrider.endpoint;

import dev.postrider.base.db.Sql;
import dev.postrider.tenancy.tenant.TenantEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/**
 * Starts the probes of endpoints that are already failing when autoRecover is turned on, whose next attempt may be hours
 * away. Others are enrolled when their failures are folded. Call it before the endpoint's streak is changed, since the
 * fold locks the two in this order.
 */
@Singleton
final class AutoRepairEnrolment {
    private final Sql sql;

    AutoRepairEnrolment(Sql sql) {
        this.sql = sql;
    }

    /** For any change of its setting. A worker drops the row again if autoRecover is off. */
    void enrol(Endpoint endpoint) {
        enrolWhere("e.id = ?", endpoint.id);
    }

    void follow(@Observes TenantEvent.AutoRecoverTurnedOn tenant) {
        enrolWhere("e.tenant_id = ? and e.auto_recover is null", tenant.tenantId());
    }

    void withdraw(Endpoint endpoint) {
        sql.execute("delete from postrider.auto_repair where endpoint_id = ?", endpoint.id);
    }

    private void enrolWhere(String condition, String id) {
        sql.execute("""
                insert into postrider.auto_repair (endpoint_id, tenant_id, due_at, failed_since, oldest_accepted_at, owed)
                select e.id, e.tenant_id, s.failing_since, s.failing_since, 'epoch', false
                from postrider.endpoint e join postrider.failure_streak s on s.endpoint_id = e.id
                where %s and coalesce(e.deleted_at, e.disabled_at) is null
                order by e.id
                on conflict do nothing""".formatted(condition), id);
    }
}

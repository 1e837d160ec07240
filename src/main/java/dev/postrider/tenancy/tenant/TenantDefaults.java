package dev.postrider.tenancy.tenant;

import dev.postrider.base.db.Sql;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import java.util.function.UnaryOperator;

/** Call its methods inside a transaction. */
@Singleton
public final class TenantDefaults {
    private final Sql sql;
    private final AuditLog audit;
    private final Event<TenantEvent> events;

    TenantDefaults(Sql sql, AuditLog audit, Event<TenantEvent> events) {
        this.sql = sql;
        this.audit = audit;
        this.events = events;
    }

    public DeliveryDefaults get(String tenantId) {
        return read(tenantId, "");
    }

    public DeliveryDefaults update(Caller caller, UnaryOperator<DeliveryDefaults> change) {
        String id = caller.tenantId();
        DeliveryDefaults before = read(id, " for no key update");
        DeliveryDefaults after = change.apply(before);
        sql.execute(
                "update postrider.tenant set auto_recover = ?, disable_on_gone = ? where id = ?",
                after.autoRecover(),
                after.disableOnGone(),
                id);
        audit.recordChange(caller.actor(), "delivery_defaults.update", AuditLog.Subject.of(caller, id), before, after);
        if (after.autoRecover() && !before.autoRecover()) {
            events.fire(new TenantEvent.AutoRecoverTurnedOn(id));
        }
        return after;
    }

    private DeliveryDefaults read(String tenantId, String lock) {
        return sql.one(
                "select auto_recover, disable_on_gone from postrider.tenant where id = ?" + lock,
                row -> new DeliveryDefaults(row.flag("auto_recover"), row.flag("disable_on_gone")),
                tenantId);
    }
}

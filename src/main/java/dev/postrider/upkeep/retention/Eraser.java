package dev.postrider.upkeep.retention;

import dev.postrider.base.db.Sql;
import dev.postrider.base.paging.Slice;
import dev.postrider.upkeep.retention.OwnedTable.Owner;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Erases deleted applications, the deleted tenants that have none left, and what arrives for them afterwards. */
@Singleton
final class Eraser {
    /** Nearly all attempts that were under way at the deletion are stored by then. {@link Orphans} finds the rest. */
    static final Duration DELAY = Duration.ofSeconds(90);

    private static final int APPS_PER_LOOK = 2000;
    private static final int ENDPOINTS_AT_ONCE = 500;

    /** Each of the two tests for applications has an index of its own. */
    private static final String EMPTY_DELETED_TENANTS = """
            select id from postrider.tenant t
            where deleted_at < ? and not exists (select from postrider.application where tenant_id = t.id and not operational)
              and not exists (select from postrider.application where tenant_id = t.id and operational)""";

    private record Deleted(String appId, String tenantId, Instant at) {
        static final Deleted BEFORE_ALL = new Deleted(Slice.LOWEST, Slice.LOWEST, Instant.EPOCH);
    }

    private final Sql sql;
    private final Orphans orphans;
    private final Clock clock;
    private Deleted last = Deleted.BEFORE_ALL;

    Eraser(Sql sql, Orphans orphans, Clock clock) {
        this.sql = sql;
        this.orphans = orphans;
        this.clock = clock;
    }

    /** The next share of the work, for an {@link OwnerSweep}. Each portion needs a transaction. */
    synchronized Map<String, BooleanSupplier> look() {
        Instant before = clock.instant().minus(DELAY);
        List<Deleted> apps = sql.list(
                """
                select id, tenant_id, deleted_at from postrider.application
                where deleted_at < ? and (deleted_at, id) > (?, ?) order by deleted_at, id limit ?""",
                row -> new Deleted(row.text("id"), row.text("tenant_id"), row.instant("deleted_at")),
                before,
                last.at(),
                last.appId(),
                APPS_PER_LOOK);
        last = apps.size() < APPS_PER_LOOK ? Deleted.BEFORE_ALL : apps.get(apps.size() - 1);

        Map<String, BooleanSupplier> work = new LinkedHashMap<>();
        apps.forEach(app -> work.put(app.appId(), () -> eraseApplication(app.appId()) || eraseTenant(app.tenantId())));
        sql.list(EMPTY_DELETED_TENANTS + " limit ?", row -> row.text("id"), before, APPS_PER_LOOK)
                .forEach(id -> work.put(id, () -> eraseTenant(id)));
        orphans.next().forEach((id, owner) -> work.put(id, () -> eraseRows(owner, List.of(id))));
        return work;
    }

    /** Like the methods below, it does one portion and says whether more may be left. */
    boolean eraseEndpoints(List<String> ids) {
        return !ids.isEmpty() && erase(Owner.ENDPOINT, ids);
    }

    private boolean eraseApplication(String appId) {
        if (eraseRows(Owner.APPLICATION, List.of(appId))) {
            return true;
        }
        List<String> endpoints = sql.list(
                "select id from postrider.endpoint where app_id = ? order by id limit ?",
                row -> row.text("id"),
                appId,
                ENDPOINTS_AT_ONCE);
        if (eraseEndpoints(endpoints) || endpoints.size() == ENDPOINTS_AT_ONCE) {
            return true;
        }
        sql.execute("delete from postrider.application where id = ?", appId);
        return false;
    }

    private boolean eraseTenant(String tenantId) {
        return sql.anyRow(EMPTY_DELETED_TENANTS + " and id = ?", clock.instant().minus(DELAY), tenantId)
                && erase(Owner.TENANT, List.of(tenantId));
    }

    private boolean erase(Owner owner, List<String> ids) {
        if (eraseRows(owner, ids)) {
            return true;
        }
        sql.execute("delete from %s where id = any(?)".formatted(owner.table()), ids);
        return false;
    }

    private boolean eraseRows(Owner owner, List<String> ids) {
        long room = OwnedTable.PORTION;
        for (OwnedTable table : owner.tables()) {
            room -= sql.named(table.deletion(table.ownedBy(":ids")))
                    .set("ids", ids)
                    .set("most", room)
                    .one(row -> row.number("weight"));
            if (room <= 0) {
                return true;
            }
        }
        return false;
    }
}

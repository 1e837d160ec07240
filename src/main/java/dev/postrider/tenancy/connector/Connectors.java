package dev.postrider.tenancy.connector;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.json.Rules;
import dev.postrider.base.json.Saved;
import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.Slice;
import dev.postrider.base.paging.Weight;
import dev.postrider.base.text.Unseen;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A tenant's own connectors. Call its methods inside a transaction. They do not parse scripts, which is slow. */
@Singleton
public final class Connectors {
    public static final int MOST = 50;

    private static final String WEIGHT = String.join(
            " + ",
            Weight.ofText("logo"),
            Weight.ofProse("description"),
            Weight.ofProse("instructions"),
            Weight.ofProse("transformation"),
            Weight.ofList("allowed_event_types"),
            Weight.ofList("feature_flags"));

    private final Sql sql;
    private final AuditLog audit;
    private final Clock clock;

    Connectors(Sql sql, AuditLog audit, Clock clock) {
        this.sql = sql;
        this.audit = audit;
        this.clock = clock;
    }

    public Page<ConnectorOut> list(Caller caller, ConnectorQuery query) {
        Slice slice = query.byId(IdKind.CONNECTOR, requireNonNullElse(query.order, Order.DESCENDING));
        NamedQuery fitting = slice.rowsThatFit(sql, """
                select * from postrider.connector
                where tenant_id = :tenant and id > :above and id < :below
                  and product_type = coalesce(:product, product_type)
                order by id %s limit :limit""".formatted(slice.direction()), "id", WEIGHT)
                .set("tenant", caller.tenantId())
                .set("product", query.productType == null ? null : query.productType.name());
        return slice.page(fitting, ConnectorOut::of, ConnectorOut::id);
    }

    public ConnectorOut require(Caller caller, String idOrUid) {
        return find(caller, idOrUid).orElseThrow(() -> ApiException.notFound("connector"));
    }

    public ConnectorOut create(Caller caller, ConnectorIn in) {
        // Only here: Svix's PUT makes an absent name empty, and an export has what that stored.
        if (Unseen.trim(in.requireName()).isEmpty()) {
            throw ApiException.invalidField("name", "must not be blank");
        }
        return add(caller, in);
    }

    /** One that does not exist is created, if it is asked for by uid. */
    public Saved<ConnectorOut> put(Caller caller, String idOrUid, ConnectorIn in) {
        lock(caller);
        if (IdKind.CONNECTOR.isId(idOrUid) || find(caller, idOrUid).isPresent()) {
            return new Saved<>(update(caller, idOrUid, old -> in.orWith(old.uid(), old.productType())), false);
        }
        Rules.requireNameInPath("connector_id", idOrUid);
        return new Saved<>(add(caller, in.orWith(idOrUid, null)), true);
    }

    public ConnectorOut update(Caller caller, String idOrUid, UnaryOperator<ConnectorIn> change) {
        lock(caller);
        ConnectorOut before = require(caller, idOrUid);
        ConnectorOut after = store(caller, before.id(), change.apply(before.settings()));
        audit.recordChange(
                caller.actor(),
                "connector.update",
                AuditLog.Subject.of(caller, after.id()),
                before.settings(),
                after.settings());
        return after;
    }

    /**
     * Replaces the one with its uid or, if it has none, the oldest without a uid that has its name and kind. Else it is new.
     *
     * @param taken the ids that the same import has been given so far
     */
    public String importOne(Caller caller, ConnectorIn in, List<String> taken) {
        in.requireName();
        lock(caller);
        return sql
                .named("""
                select id from postrider.connector
                where tenant_id = :tenant
                  and (uid = :uid or (:uid::text is null and uid is null and name = :name and kind = :kind
                                      and id <> all(:taken)))
                order by id limit 1""")
                .set("tenant", caller.tenantId())
                .set("uid", in.uid())
                .set("name", in.name())
                .set("kind", requireNonNullElse(in.kind(), ConnectorKind.CUSTOM).name())
                .set("taken", taken)
                .list(row -> row.text("id"))
                .stream()
                .findFirst()
                .map(id -> update(caller, id, old -> in))
                .orElseGet(() -> add(caller, in))
                .id();
    }

    public void delete(Caller caller, String idOrUid) {
        lock(caller);
        String id = require(caller, idOrUid).id();
        sql.execute("delete from postrider.connector where id = ?", id);
        audit.record(caller.actor(), "connector.delete", AuditLog.Subject.of(caller, id));
    }

    /** Holds off other changes to the tenant's connectors. */
    public void lock(Caller caller) {
        sql.lock("connectors " + caller.tenantId());
    }

    private Optional<ConnectorOut> find(Caller caller, String idOrUid) {
        return sql.first(
                "select * from postrider.connector where tenant_id = ? and ? in (id, uid)",
                ConnectorOut::of,
                caller.tenantId(),
                idOrUid);
    }

    private ConnectorOut add(Caller caller, ConnectorIn in) {
        lock(caller);
        if (sql.number("select count(*) from postrider.connector where tenant_id = ?", caller.tenantId()) >= MOST) {
            throw ApiException.badRequest("limit_reached", "A tenant can have " + MOST + " connectors.");
        }
        ConnectorOut added = store(caller, IdKind.CONNECTOR.next(clock.instant()), in);
        audit.record(caller.actor(), "connector.create", AuditLog.Subject.of(caller, added.id()));
        return added;
    }

    private ConnectorOut store(Caller caller, String id, ConnectorIn in) {
        if (!in.transformation().contains("handler")) {
            throw ApiException.invalidField("transformation", "must define a function named handler");
        }
        requireFreeUid(caller, id, in.uid());
        String logo = in.logo();
        return sql.named("""
                insert into postrider.connector as stored (id, tenant_id, uid, kind, product_type, name, description,
                    instructions, logo, allowed_event_types, feature_flags, transformation, transformation_updated_at,
                    created_at, updated_at)
                values (:id, :tenant, :uid, :kind, :product, :name, :description, :instructions, :logo, :types::text[],
                    :flags::text[], :transformation, :now, :now, :now)
                on conflict (id) do update
                set uid = excluded.uid, kind = excluded.kind, product_type = excluded.product_type, name = excluded.name,
                    description = excluded.description, instructions = excluded.instructions, logo = excluded.logo,
                    allowed_event_types = excluded.allowed_event_types, feature_flags = excluded.feature_flags,
                    transformation = excluded.transformation, updated_at = excluded.updated_at,
                    transformation_updated_at = case when stored.transformation = excluded.transformation
                                                     then stored.transformation_updated_at else excluded.updated_at end
                returning *""")
                .set("id", id)
                .set("tenant", caller.tenantId())
                .set("uid", in.uid())
                .set("kind", requireNonNullElse(in.kind(), ConnectorKind.CUSTOM).name())
                .set(
                        "product",
                        requireNonNullElse(in.productType(), ConnectorProduct.DISPATCH)
                                .name())
                .set("name", requireNonNullElse(in.name(), ""))
                .set("description", requireNonNullElse(in.description(), ""))
                .set("instructions", requireNonNullElse(in.instructions(), ""))
                .set(
                        "logo",
                        logo == null || logo.isEmpty()
                                ? null
                                : ApiException.parsing("logo", () -> ConnectorLogo.checked(logo)))
                .set("types", Rules.distinctIfAny(in.allowedEventTypes()))
                .set("flags", Rules.distinctIfAny(in.featureFlags()))
                .set("transformation", in.transformation())
                .set("now", clock.instant())
                .one(ConnectorOut::of);
    }

    private void requireFreeUid(Caller caller, String id, @Nullable String uid) {
        Rules.requireUnlikeId(IdKind.CONNECTOR, "uid", uid);
        Rules.requireFitForPath("uid", uid);
        if (uid != null
                && sql.anyRow(
                        "select from postrider.connector where tenant_id = ? and uid = ? and id <> ?",
                        caller.tenantId(),
                        uid,
                        id)) {
            throw ApiException.conflict("Another connector has this uid.");
        }
    }
}

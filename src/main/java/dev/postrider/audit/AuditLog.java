package dev.postrider.audit;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.access.Actor;
import dev.postrider.access.Caller;
import dev.postrider.access.RequestId;
import dev.postrider.db.Row;
import dev.postrider.db.Sql;
import dev.postrider.id.IdKind;
import dev.postrider.json.Json;
import dev.postrider.paging.Page;
import dev.postrider.paging.Slice;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Entries are written in the transaction of what they describe, so there is never one without the other. */
@Singleton
public final class AuditLog {
    /** What an action was done to. */
    public record Subject(
            @Nullable String tenantId,
            @Nullable String appId,
            @Nullable String id) {

        public static Subject of(Caller caller, String id) {
            return new Subject(caller.tenantId(), null, id);
        }
    }

    private final Sql sql;
    private final Clock clock;

    AuditLog(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    public void record(Actor actor, String action, Subject subject) {
        record(actor, action, subject, Map.of());
    }

    /** Records which fields differ between two states, but not their values, which may be secret. */
    public void recordChange(Actor actor, String action, Subject subject, Object before, Object after) {
        JsonNode old = Json.MAPPER.valueToTree(before);
        JsonNode current = Json.MAPPER.valueToTree(after);
        List<String> changed = current.propertyStream()
                .filter(field -> !field.getValue().equals(old.get(field.getKey())))
                .map(Map.Entry::getKey)
                .toList();
        record(actor, action, subject, Map.of("changed", changed));
    }

    public void record(Actor actor, String action, Subject subject, Object details) {
        Instant now = clock.instant();
        sql.execute(
                """
                insert into postrider.audit_entry (id, tenant_id, actor_type, actor_id, actor_name, action, app_id,
                    target_id, details, request_id, created_at)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?::jsonb, ?, ?)""",
                IdKind.AUDIT_ENTRY.next(now),
                subject.tenantId(),
                actor.type().wireName(),
                actor.id(),
                actor.name(),
                action,
                subject.appId(),
                subject.id(),
                Json.write(details),
                RequestId.current(),
                now);
    }

    /** With no tenant, lists the entries of all tenants and of the installation. */
    public Page<AuditEntry> list(@Nullable String tenantId, AuditQuery query) {
        Slice slice = query.byTime(IdKind.AUDIT_ENTRY, query.after, query.before);
        return slice.page(
                sql.list(
                        """
                select * from postrider.audit_entry
                where (?::text is null or tenant_id = ?) and id > ? and id < ?
                  and action = coalesce(?, action) and (?::text is null or target_id = ?)
                order by id %s limit ?""".formatted(slice.direction()),
                        AuditLog::entry,
                        tenantId,
                        tenantId,
                        slice.above(),
                        slice.below(),
                        query.action,
                        query.targetId,
                        query.targetId,
                        slice.fetchSize()),
                AuditEntry::id);
    }

    private static AuditEntry entry(Row row) {
        Actor.Type type = Actor.Type.valueOf(row.text("actor_type").toUpperCase(Locale.ROOT));
        return new AuditEntry(
                row.text("id"),
                row.instant("created_at"),
                row.textOrNull("tenant_id"),
                new Actor(type, row.text("actor_id"), row.text("actor_name")),
                row.text("action"),
                row.textOrNull("app_id"),
                row.textOrNull("target_id"),
                Json.tree(row.text("details")),
                row.textOrNull("request_id"));
    }
}

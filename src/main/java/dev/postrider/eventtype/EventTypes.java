package dev.postrider.eventtype;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.BooleanNode;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.Rules;
import dev.postrider.base.json.Saved;
import dev.postrider.sandbox.schema.JsonSchema;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Call its methods inside a transaction. */
@Singleton
public final class EventTypes {
    public static final int MOST_SCHEMA_BYTES = 256 << 10;

    private static final int MOST_REPLACED = 10_000;

    private final Sql sql;
    private final AuditLog audit;
    private final Clock clock;
    private final Event<EventTypesChanged> changes;

    EventTypes(Sql sql, AuditLog audit, Clock clock, Event<EventTypesChanged> changes) {
        this.changes = changes;
        this.sql = sql;
        this.audit = audit;
        this.clock = clock;
    }

    public EventType require(Caller caller, String name) {
        return find(caller, name).orElseThrow(() -> ApiException.notFound("event type"));
    }

    public Optional<EventType> find(Caller caller, String name) {
        return EventType.<EventType>find("tenantId = ?1 and name = ?2", caller.tenantId(), name)
                .firstResultOptional()
                .filter(type -> type.isVisibleTo(caller));
    }

    /** For an import that replaces them all, in one transaction. */
    public List<String> liveNames(Caller caller) {
        List<String> names = sql.list(
                "select name from postrider.event_type where tenant_id = ? and not archived order by name limit ?",
                row -> row.text("name"),
                caller.tenantId(),
                MOST_REPLACED + 1);
        if (names.size() > MOST_REPLACED) {
            throw ApiException.badRequest(
                    "limit_reached",
                    "replaceAll can go through " + MOST_REPLACED
                            + " event types, the imported ones included. Import without it, and archive the others one by one.");
        }
        return names;
    }

    /** The name of an archived type can be used again, which revives and overwrites it. */
    public EventType create(Caller caller, EventTypeIn in) {
        String name = in.requireName();
        lock(caller);
        if (find(caller, name).filter(type -> !type.archived).isPresent()) {
            throw ApiException.of(409, "event_type_exists", "An event type with this name exists.");
        }
        return put(caller, name, in).value();
    }

    public Saved<EventType> put(Caller caller, String name, EventTypeIn in) {
        Rules.requireNameInPath("event_type_name", name);
        lock(caller);
        EventType type = find(caller, name).orElseGet(EventType::new);
        return save(
                caller,
                name,
                type,
                in,
                checkedSchemas(in, type.validatePayloads).orElse(null));
    }

    /** {@code change} gets a stand-in for the schemas, so that they are parsed only if it replaces them. */
    public EventType update(Caller caller, String name, UnaryOperator<EventTypeIn> change) {
        lock(caller);
        EventType type = require(caller, name);
        String standIn = UUID.randomUUID().toString();
        EventTypeIn in = change.apply(new EventTypeIn(
                type.name,
                type.description,
                type.archived,
                type.deprecated,
                Map.of(standIn, BooleanNode.TRUE),
                type.groupName,
                type.featureFlags,
                type.featureFlags == null ? null : type.featureFlags.get(0)));
        String schemas = in.schemas() != null && in.schemas().containsKey(standIn)
                ? type.schemas
                : checkedSchemas(in, type.validatePayloads).orElse(null);
        return save(caller, name, type, in, schemas).value();
    }

    public EventType setRetrySchedule(Caller caller, String name, RetrySchedule schedule) {
        return change(
                caller, name, "event_type.retry_schedule.update", type -> type.retryScheduleMillis = schedule.millis());
    }

    public EventType setValidation(Caller caller, String name, boolean enabled) {
        return change(
                caller, name, enabled ? "event_type.validation.enable" : "event_type.validation.disable", type -> {
                    if (enabled
                            && Optional.ofNullable(type.schemas)
                                    .flatMap(EventType::payloadSchema)
                                    .isEmpty()) {
                        throw ApiException.invalidField(
                                "enabled", "needs the event type to have a schema of version 1");
                    }
                    type.validatePayloads = enabled;
                });
    }

    /** Filters that name the type keep matching either way. */
    public void delete(Caller caller, String name, boolean expunge) {
        lock(caller);
        // Not loaded, since an import may archive thousands. The time moves on as in touch.
        int found = expunge
                ? sql.execute(
                        "delete from postrider.event_type where tenant_id = ? and name = ?", caller.tenantId(), name)
                : sql.execute("""
                        update postrider.event_type
                        set archived = true, updated_at = greatest(?, updated_at + interval '1 millisecond')
                        where tenant_id = ? and name = ?""", clock.instant(), caller.tenantId(), name);
        if (found == 0) {
            throw ApiException.notFound("event type");
        }
        changes.fire(new EventTypesChanged(caller.tenantId()));
        audit.record(
                caller.actor(),
                expunge ? "event_type.expunge" : "event_type.archive",
                AuditLog.Subject.of(caller, name));
    }

    /** Holds off other changes to the tenant's event types. */
    public void lock(Caller caller) {
        sql.lock("event types " + caller.tenantId());
    }

    /** Writes out and forgets every loaded entity. Without it, a change to thousands of types takes quadratic time. */
    public static void releaseLoaded() {
        EventType.flush();
        EventType.getEntityManager().clear();
    }

    /** Gives the schemas as they are stored. */
    public static Optional<String> checkedSchemas(EventTypeIn in, boolean validatesPayloads) {
        if (in.schemas() == null) {
            return Optional.empty();
        }
        byte[] json = Json.bytes(in.schemas());
        if (json.length > MOST_SCHEMA_BYTES) {
            throw ApiException.invalidField("schemas", "must be at most " + MOST_SCHEMA_BYTES + " bytes as JSON");
        }
        in.schemas()
                .forEach((version, schema) -> JsonSchema.requireDraft7(
                        schema, FieldLocation.BODY.at("schemas").at(version)));
        String stored = new String(json, UTF_8);
        if (validatesPayloads) {
            EventType.payloadSchema(stored);
        }
        return Optional.of(stored);
    }

    private Saved<EventType> save(
            Caller caller, String name, EventType type, EventTypeIn in, @Nullable String schemas) {
        boolean created = !type.isPersistent();
        type.tenantId = caller.tenantId();
        touch(type);
        if (created) {
            Rules.requireFitForPath("name", name);
            type.id = IdKind.EVENT_TYPE.next(type.updatedAt);
            type.name = name;
            type.createdAt = type.updatedAt;
        }
        type.description = in.description();
        type.archived = requireNonNullElse(in.archived(), false);
        type.deprecated = requireNonNullElse(in.deprecated(), false);
        type.groupName = in.groupName();
        type.featureFlags = in.flags();
        type.schemas = schemas;
        type.persist();
        audit.record(
                caller.actor(), created ? "event_type.create" : "event_type.update", AuditLog.Subject.of(caller, name));
        return new Saved<>(type, created);
    }

    private EventType change(Caller caller, String name, String action, Consumer<EventType> change) {
        lock(caller);
        EventType type = require(caller, name);
        change.accept(type);
        touch(type);
        audit.record(caller.actor(), action, AuditLog.Subject.of(caller, name));
        return type;
    }

    /** The time always moves on, because it tells other nodes that their compiled schema is old. */
    private void touch(EventType type) {
        Instant now = clock.instant();
        type.updatedAt = type.isPersistent() && !now.isAfter(type.updatedAt) ? type.updatedAt.plusMillis(1) : now;
        changes.fire(new EventTypesChanged(type.tenantId));
    }
}

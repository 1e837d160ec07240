package dev.postrider.eventtype;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import dev.postrider.base.db.Sql;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.Rules;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes the changes of {@link EventTypes} to many types in each statement. One by one, the largest import would outlast
 * its transaction. Needs a transaction, and {@link EventTypes#lock}.
 */
@Singleton
public final class EventTypeBatches {
    /** For a caller's batches of retry schedules too. */
    public static final int MOST_TYPES = 500;

    private static final int MOST_CHARACTERS = 256 << 10;

    private record Given(
            String id,
            String name,
            String description,
            boolean archived,
            boolean deprecated,
            @Nullable String heading,
            @Nullable List<String> flags,
            @Nullable String schemas) {}

    private record Waiting(Given type, FieldLocation place) {}

    private record Stored(String name, String id, boolean validated) {}

    private record Scheduled(String name, @Nullable List<Long> millis) {}

    private final Sql sql;
    private final AuditLog audit;
    private final Clock clock;
    private final Event<EventTypesChanged> changes;

    EventTypeBatches(Sql sql, AuditLog audit, Clock clock, Event<EventTypesChanged> changes) {
        this.sql = sql;
        this.audit = audit;
        this.clock = clock;
        this.changes = changes;
    }

    public Puts puts(Caller caller, SchemaTime time) {
        return new Puts(caller, time);
    }

    /** Passes over the types that do not exist, or have that schedule. */
    public void setRetrySchedules(Caller caller, Map<String, RetrySchedule> schedules, FieldLocation place) {
        List<Scheduled> given = new ArrayList<>();
        schedules.forEach((name, schedule) ->
                given.add(place.at(name).asBody(() -> new Scheduled(name, schedule.millis()))));
        announce(
                caller,
                "event_type.retry_schedule.update",
                sql.list(
                        """
                update postrider.event_type stored
                set retry_schedule_millis = given.millis, updated_at = greatest(?, updated_at + interval '1 millisecond')
                from json_to_recordset(?::json) as given(name text, millis bigint[])
                where tenant_id = ? and stored.name = any(?) and stored.name = given.name
                  and retry_schedule_millis is distinct from given.millis
                returning stored.name""",
                        row -> row.text("name"),
                        clock.instant(),
                        Json.write(given),
                        caller.tenantId(),
                        schedules.keySet()));
    }

    /** The caller has checked that the schemas are fit for it. */
    public void setValidation(Caller caller, Collection<String> names, boolean enabled) {
        announce(
                caller,
                enabled ? "event_type.validation.enable" : "event_type.validation.disable",
                sql.list("""
                update postrider.event_type
                set validate_payloads = ?, updated_at = greatest(?, updated_at + interval '1 millisecond')
                where tenant_id = ? and name = any(?) and validate_payloads <> ?
                returning name""", row -> row.text("name"), enabled, clock.instant(), caller.tenantId(), names, enabled));
    }

    private void announce(Caller caller, String action, List<String> names) {
        if (!names.isEmpty()) {
            audit.recordEach(caller, action, names);
            changes.fire(new EventTypesChanged(caller.tenantId()));
        }
    }

    /** Creates or replaces types. The last are written, and may be refused, only by {@link #flush}. */
    public final class Puts {
        private final Caller caller;
        private final SchemaTime time;
        private final List<Waiting> waiting = new ArrayList<>();
        private int characters;

        private Puts(Caller caller, SchemaTime time) {
            this.caller = caller;
            this.time = time;
        }

        public void add(EventTypeIn in, FieldLocation place) {
            Given type = time.spend(
                    place,
                    () -> new Given(
                            IdKind.EVENT_TYPE.next(clock.instant()),
                            in.requireName(),
                            in.description(),
                            requireNonNullElse(in.archived(), false),
                            requireNonNullElse(in.deprecated(), false),
                            in.groupName(),
                            in.flags(),
                            EventTypes.checkedSchemas(in, false).orElse(null)));
            if (waiting.size() == MOST_TYPES || characters > MOST_CHARACTERS) {
                flush();
            }
            waiting.add(new Waiting(type, place));
            characters += Json.bytes(type).length;
        }

        public void flush() {
            // A statement can change a row only once, so only the last of a name is written. All are checked and
            // audited.
            Map<String, Given> last = new LinkedHashMap<>();
            waiting.forEach(given -> last.put(given.type().name(), given.type()));
            Map<String, Stored> rows = upsert(last.values()).stream().collect(toMap(Stored::name, row -> row));
            Set<String> created = new LinkedHashSet<>();
            List<String> updated = new ArrayList<>();
            for (Waiting given : waiting) {
                String name = given.type().name();
                Stored stored = requireNonNull(rows.get(name));
                if (stored.id().equals(requireNonNull(last.get(name)).id()) && created.add(name)) {
                    given.place().asBody(() -> {
                        Rules.requireFitForPath("name", name);
                        return name;
                    });
                } else {
                    updated.add(name);
                }
                String schemas = given.type().schemas();
                if (stored.validated() && schemas != null) {
                    time.spend(given.place(), () -> EventType.payloadSchema(schemas));
                }
            }
            announce(caller, "event_type.create", List.copyOf(created));
            announce(caller, "event_type.update", updated);
            waiting.clear();
            characters = 0;
        }

        private List<Stored> upsert(Collection<Given> types) {
            Instant now = clock.instant();
            return sql.list(
                    """
                    insert into postrider.event_type as stored (id, tenant_id, name, description, archived, deprecated,
                        group_name, feature_flags, schemas, validate_payloads, created_at, updated_at)
                    select id, ?, name, description, archived, deprecated, heading, flags, schemas, false, ?, ?
                    from json_to_recordset(?::json) as given(id text, name text, description text, archived boolean,
                        deprecated boolean, heading text, flags text[], schemas text)
                    on conflict (tenant_id, name) do update
                    set description = excluded.description, archived = excluded.archived, deprecated = excluded.deprecated,
                        group_name = excluded.group_name, feature_flags = excluded.feature_flags, schemas = excluded.schemas,
                        updated_at = greatest(excluded.updated_at, stored.updated_at + interval '1 millisecond')
                    returning name, id, validate_payloads""",
                    row -> new Stored(row.text("name"), row.text("id"), row.flag("validate_payloads")),
                    caller.tenantId(),
                    now,
                    now,
                    Json.write(List.copyOf(types)));
        }
    }
}

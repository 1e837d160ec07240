package dev.postrider.upkeep.keyrotation;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.Columns;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.paging.Portions;
import dev.postrider.base.paging.Weight;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.audit.AuditLog;
import dev.postrider.tenancy.task.TaskOut;
import dev.postrider.tenancy.task.TaskType;
import dev.postrider.tenancy.task.TaskWork;
import dev.postrider.tenancy.task.Tasks;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Moves every sealed value to the current key, walking each sealed column along its table's primary key. */
@Singleton
final class Reencryption implements TaskWork<Reencryption.State> {
    /** {@code lastKey} is the primary key, as JSON, up to which {@code column} is done. */
    record State(
            Instant quietSince, String column, @Nullable String lastKey, long moved) {}

    private record Data(long valuesReencrypted) {}

    /** The names come from the catalogue, already quoted. */
    private record SealedColumn(String table, String name, String key) {
        String id() {
            return table + "." + name;
        }

        String keyAbove(String parameter) {
            return "(%1$s::jsonb is null or (%2$s) > (select %2$s from jsonb_populate_record(null::%3$s, %1$s::jsonb)))"
                    .formatted(parameter, key, table);
        }
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Resealed(String rowId, byte[] value) {}

    private record Sized(String key, int bytes) {}

    private static final int ROWS_PER_STEP = 2000;
    private static final int BYTES_PER_STEP = 2 << 20;

    private final Sql sql;
    private final Vault vault;
    private final KeyRegister register;
    private final Tasks tasks;
    private final AuditLog audit;
    private final Clock clock;

    Reencryption(Sql sql, Vault vault, KeyRegister register, Tasks tasks, AuditLog audit, Clock clock) {
        this.sql = sql;
        this.vault = vault;
        this.register = register;
        this.tasks = tasks;
        this.audit = audit;
        this.clock = clock;
    }

    TaskOut start(Actor actor) {
        Instant quietSince = clock.instant().minus(KeyRegister.SILENCE);
        requireNoOtherKeySince(quietSince);
        TaskOut task = tasks.start(null, null, TaskType.REENCRYPT, new State(quietSince, "", null, 0));
        audit.record(actor, "encryption.reencrypt", new AuditLog.Subject(null, null, task.id()));
        return task;
    }

    @Override
    public Set<TaskType> types() {
        return Set.of(TaskType.REENCRYPT);
    }

    @Override
    public Class<State> stateType() {
        return State.class;
    }

    @Override
    public long count(TaskType type, State state) {
        return columns().stream()
                .mapToLong(column -> sql.number(
                        "select greatest(reltuples, 0)::bigint from pg_class where oid = ?::regclass", column.table()))
                .sum();
    }

    @Override
    public Step<State> step(TaskType type, State state) {
        requireNoOtherKeySince(state.quietSince());
        List<SealedColumn> left = columns().stream()
                .filter(column -> column.id().compareTo(state.column()) >= 0)
                .toList();
        SealedColumn column = left.get(0);
        List<Sized> fetched = sql.named("""
                select (to_jsonb(k) - 'sealed_bytes')::text as key, sealed_bytes
                from (select %1$s, %2$s as sealed_bytes from %3$s where %4$s order by %1$s limit %5$d) k""".formatted(
                                column.key(),
                                Weight.ofText(column.name()),
                                column.table(),
                                column.keyAbove(":last"),
                                ROWS_PER_STEP))
                .set("last", state.lastKey())
                .list(row -> new Sized(row.text("key"), row.integer("sealed_bytes")));
        List<Sized> keys = Portions.reaching(BYTES_PER_STEP, fetched, Sized::bytes);
        boolean last = keys.size() == fetched.size() && fetched.size() < ROWS_PER_STEP;
        String end = last ? null : keys.get(keys.size() - 1).key();
        long moved = state.moved() + reseal(column, state.lastKey(), end);
        if (end == null && left.size() == 1) {
            register.forgetOtherKeys();
            return new Step<>(null, new Data(moved), keys.size());
        }
        return new Step<>(
                new State(state.quietSince(), (end == null ? left.get(1) : column).id(), end, moved),
                new Data(moved),
                keys.size());
    }

    private int reseal(SealedColumn column, @Nullable String above, @Nullable String upTo) {
        String withinStep = upTo == null
                ? "true"
                : "(%1$s) <= (select %1$s from jsonb_populate_record(null::%2$s, :upTo::jsonb))"
                        .formatted(column.key(), column.table());
        List<Resealed> values = sql.named(
                        "select ctid::text as row_id, %1$s as value from %2$s where %3$s and %4$s and substring(%1$s for 4) <> int4send(:current) for no key update"
                                .formatted(column.name(), column.table(), column.keyAbove(":above"), withinStep))
                .set("above", above)
                .set("upTo", upTo)
                .set("current", vault.currentFingerprint())
                .list(row -> new Resealed(row.text("row_id"), vault.seal(vault.open(row.bytes("value")))));
        return sql.execute(
                "update %s t set %s = n.value from unnest(?::text[]::tid[], ?::bytea[]) as n (row_id, value) where t.ctid = n.row_id"
                        .formatted(column.table(), column.name()),
                new Columns<>(values)
                        .text(Resealed::rowId)
                        .bytes(Resealed::value)
                        .arguments());
    }

    private List<SealedColumn> columns() {
        return sql
                .list("""
                select format('postrider.%I', t.relname) as table_name, quote_ident(c.attname) as name,
                       (select string_agg(quote_ident(k.attname), ', ' order by array_position(i.indkey, k.attnum))
                        from pg_attribute k where k.attrelid = t.oid and k.attnum = any(i.indkey)) as key
                from pg_attribute c
                join pg_class t on t.oid = c.attrelid and t.relkind = 'r'
                left join pg_index i on i.indrelid = t.oid and i.indisprimary
                where c.atttypid = 'postrider.sealed'::regtype and not c.attisdropped""", row -> new SealedColumn(row.text("table_name"), row.text("name"), row.text("key")))
                .stream()
                .sorted(Comparator.comparing(SealedColumn::id))
                .toList();
    }

    private void requireNoOtherKeySince(Instant time) {
        if (register.isAnotherKeyUsedSince(time)) {
            throw ApiException.conflict(
                    "A node has just encrypted with another key. Give all nodes the same POSTRIDER_ENCRYPTION_KEY, wait 30 seconds, and try again.");
        }
    }
}

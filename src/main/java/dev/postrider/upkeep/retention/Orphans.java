package dev.postrider.upkeep.retention;

import dev.postrider.base.db.IndexScan;
import dev.postrider.base.db.Sql;
import dev.postrider.base.paging.Slice;
import dev.postrider.upkeep.retention.OwnedTable.Owner;
import jakarta.inject.Singleton;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds rows that came after their owner was erased: from a long attempt, an open {@code postrider.send}, or a count
 * that was folded late. A foreign key would prevent them, but at the price of a lock for every insert.
 */
@Singleton
final class Orphans {
    static final int OWNERS_PER_LOOK = 500;

    private record Seen(String id, boolean gone) {}

    private final Sql sql;
    private final Map<OwnedTable, String> lastOwners = new EnumMap<>(OwnedTable.class);

    Orphans(Sql sql) {
        this.sql = sql;
    }

    /** The ids of erased owners that still have rows, from the next share of each table. */
    synchronized Map<String, Owner> next() {
        Map<String, Owner> found = new LinkedHashMap<>();
        for (OwnedTable table : OwnedTable.values()) {
            if (table.link == OwnedTable.Link.NONE) {
                List<Seen> owners = ownersAfter(table, lastOwners.getOrDefault(table, Slice.LOWEST));
                lastOwners.put(
                        table,
                        owners.size() < OWNERS_PER_LOOK
                                ? Slice.LOWEST
                                : owners.get(owners.size() - 1).id());
                owners.stream().filter(Seen::gone).forEach(owner -> found.put(owner.id(), table.owner));
            }
        }
        return found;
    }

    /** Skips through the index from one owner to the next, so their number of rows does not matter. */
    private List<Seen> ownersAfter(OwnedTable table, String after) {
        return sql.named(new IndexScan("""
                with recursive seen (id, n) as (
                    select :after::text collate "C", 0
                    union all
                    select (select %2$s from %1$s where %2$s > seen.id order by %2$s limit 1), n + 1
                    from seen where id is not null and n < :most)
                select id, (select true from %3$s o where o.id = seen.id) is null as gone
                from seen where n > 0 and id is not null order by n""".formatted(table.table(), table.owner.column, table.owner.table())))
                .set("after", after)
                .set("most", OWNERS_PER_LOOK)
                .list(row -> new Seen(row.text("id"), row.flag("gone")));
    }
}

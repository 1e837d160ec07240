package dev.postrider.tenancy.application;

import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.paging.Slice;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far a task has come through the applications that a tenant had when the task began. It is stored as JSON.
 *
 * @param only the ids to visit, or null for all
 */
public record ApplicationWalk(
        String tenantId,
        String above,
        String below,
        @Nullable List<String> only) {
    public record Stop(String id, @Nullable String uid) {}

    private static final String REMAINING = """
            from postrider.application
            where tenant_id = ? and not operational and deleted_at is null and id > ? and id < ?
              and (?::text[] is null or id = any(?::text[]))""";

    public static ApplicationWalk begin(String tenantId, Instant now, @Nullable List<String> only) {
        return new ApplicationWalk(tenantId, Slice.LOWEST, IdKind.APPLICATION.boundary(now.plusMillis(1)), only);
    }

    public long count(Sql sql) {
        return sql.number("select count(*) " + REMAINING, tenantId, above, below, only, only);
    }

    public List<Stop> next(Sql sql, int most) {
        return sql.list(
                "select id, uid " + REMAINING + " order by id limit ?",
                row -> new Stop(row.text("id"), row.textOrNull("uid")),
                tenantId,
                above,
                below,
                only,
                only,
                most);
    }

    public ApplicationWalk after(Stop stop) {
        return new ApplicationWalk(tenantId, stop.id(), below, only);
    }
}

package dev.postrider.message;

import dev.postrider.base.db.IndexScan;
import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.paging.Slice;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Makes the query for a slice of an application's messages that pass a filter, by way of their labels if it can. */
@Singleton
final class MessageSelection {
    private static final String IN_RANGE = """
            select %1$s from postrider.message m where m.app_id = :app and m.id > :above and m.id < :below and %2$s
            order by m.id %3$s limit :limit""";

    private static final String LISTED_OR_IN_RANGE = """
            select m.* from unnest(:ids::text[]) as listed (id),
                lateral (select %1$s from postrider.message m where m.app_id = :app and m.id = listed.id and %2$s offset 0) m
            union all
            (""" + IN_RANGE + ") order by id %3$s limit :limit";

    private final Sql sql;

    MessageSelection(Sql sql) {
        this.sql = sql;
    }

    /** The columns are of the table {@code m}, and include its id. */
    NamedQuery select(String columns, String appId, MessageFilter filter, Slice slice) {
        if (filter.labels().isEmpty()) {
            return bind(IN_RANGE, columns, appId, filter, slice);
        }
        String labelledFrom = sql.first(
                        "select labelled_since from postrider.storage where labelled_since is not null",
                        row -> IdKind.MESSAGE.boundary(row.instant("labelled_since")))
                .orElse(Slice.LOWEST);
        Slice labelled = slice.between(labelledFrom, Slice.HIGHEST);
        Slice unlabelled = slice.between(Slice.LOWEST, labelledFrom);
        return candidates(appId, filter, labelled)
                .map(ids -> {
                    boolean enough = isOneLabel(filter) && ids.size() == slice.fetchSize() && !slice.scansUpwards();
                    Slice rest = enough ? slice.between(Slice.LOWEST, Slice.LOWEST) : unlabelled;
                    return bind(LISTED_OR_IN_RANGE, columns, appId, filter, rest)
                            .set("ids", ids);
                })
                .orElseGet(() -> bind(IN_RANGE, columns, appId, filter, slice));
    }

    /** Ids among which are all that the slice needs. Empty if only common labels narrow them, and something else may do better. */
    private Optional<List<String>> candidates(String appId, MessageFilter filter, Slice slice) {
        if (isOneLabel(filter)) {
            return Optional.of(idsWith(appId, filter.labels().get(0), slice));
        }
        return filter.labels().stream()
                .map(label -> idsWith(appId, label, slice.withLimit(Messages.FEW)))
                .filter(ids -> ids.size() <= Messages.FEW)
                .findFirst();
    }

    private static boolean isOneLabel(MessageFilter filter) {
        return filter.eventTypes() == null && filter.labels().size() == 1;
    }

    private List<String> idsWith(String appId, String label, Slice slice) {
        return slice.bind(sql.named(new IndexScan("""
                select message_id from postrider.message_label
                where app_id = :app and label = :label and message_id > :above and message_id < :below
                order by message_id %s limit :limit""".formatted(slice.direction()))))
                .set("app", appId)
                .set("label", label)
                .list(row -> row.text("message_id"));
    }

    private NamedQuery bind(String statement, String columns, String appId, MessageFilter filter, Slice slice) {
        return slice.bind(filter.bind(
                        sql.named(statement.formatted(columns, MessageFilter.CONDITION, slice.direction()))))
                .set("app", appId);
    }
}

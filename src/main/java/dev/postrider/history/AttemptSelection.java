package dev.postrider.history;

import dev.postrider.base.db.IndexScan;
import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.paging.Slice;
import dev.postrider.base.paging.Weight;
import dev.postrider.message.MessageFilter;
import dev.postrider.message.Messages;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The query for a page of attempts: to an endpoint, of some messages, or both. */
record AttemptSelection(@Nullable String endpointId, Scope scope, AttemptQuery query) {
    /** The messages that can pass the query's filter. */
    sealed interface Scope {
        /** Those whose attempts are looked up. */
        List<String> messageIds();
    }

    record All() implements Scope {
        @Override
        public List<String> messageIds() {
            return List.of();
        }
    }

    record Listed(List<String> messageIds) implements Scope {}

    /** Too many to look up. The newest are listed, and none of the rest is newer than {@code nextId}. */
    record PartlyListed(List<String> messageIds, String nextId) implements Scope {
        /** Of the rest's successes, only late ones have a higher id: see {@code late_successes_between}. */
        String lateFrom() {
            int start = IdKind.MESSAGE.prefix().length();
            return IdKind.ATTEMPT.prefix() + nextId.substring(start, start + 5) + Slice.HIGHEST;
        }
    }

    NamedQuery fitting(Sql sql, String appId, Slice slice) {
        String lateFrom = scope instanceof PartlyListed partly ? partly.lateFrom() : Slice.HIGHEST;
        return query.filter()
                .bind(slice.rowsThatFit(
                                sql, ":page", "attempt_id", Weight.ofText("url") + " + " + Weight.ofProse("response"))
                        .embed("page", new IndexScan(page(slice.direction()))))
                .set("app", appId)
                .set("messages", scope.messageIds())
                .set("newestUnlisted", scope instanceof PartlyListed partly ? partly.nextId() : Slice.HIGHEST)
                .set("earlyBelow", slice.between(Slice.LOWEST, lateFrom).below())
                .set("lateAbove", slice.between(lateFrom, Slice.HIGHEST).above())
                .set("endpoint", endpointId)
                .set("onlySucceeded", query.status == Status.SUCCESS)
                .set("hundred", query.statusCodeClass == null ? null : query.statusCodeClass.code);
    }

    private String page(String direction) {
        String firstById = "order by a.id %s limit :limit".formatted(direction);
        // The index orders successes only by their tick, so the last tick is read whole.
        String firstByTick = "order by a.tick %s fetch first (:limit) rows with ties".formatted(direction);
        List<String> parts = new ArrayList<>();
        if (!(scope instanceof All)) {
            String attempts = endpointId == null
                    ? "postrider.attempts_of_message(:app, listed.id)"
                    : "postrider.attempts_of_delivery(:endpoint, listed.id)";
            parts.add(matching(
                    "(select a.* from unnest(:messages::text[]) as listed (id), %s a order by a.id %s)"
                            .formatted(attempts, direction),
                    firstById));
        }
        if (!(scope instanceof Listed)) {
            parts.add(matching(unlisted("postrider.attempt", "endpoint_id = :endpoint"), firstById));
            if (!wantsOnlyFailed()) {
                parts.add(matching(
                        unlisted("postrider.successes_between(:endpoint, :above, :earlyBelow)", "true"), firstByTick));
            }
        }
        if (scope instanceof PartlyListed && !wantsOnlyFailed()) {
            parts.add(matching(
                    unlisted("postrider.late_successes_between(:endpoint, :lateAbove, :below)", "true"), firstByTick));
        }
        return parts.size() == 1
                ? parts.get(0)
                : "(%s) order by attempt_id %s limit :limit".formatted(String.join(") union all (", parts), direction);
    }

    private static String unlisted(String attempts, String condition) {
        return "(select * from %s where %s and (message_id <= :newestUnlisted) is true)".formatted(attempts, condition);
    }

    private String matching(String attempts, String order) {
        return """
                select %s, %s
                from %s a,
                     lateral (select * from postrider.message m where m.app_id = :app and m.id = a.message_id and %s offset 0) m
                where %s and a.id > :above and a.id < :below and (a.succeeded or not :onlySucceeded)
                  and (:hundred::int is null or a.status_code / 100 * 100 = :hundred)
                %s""".formatted(
                        query.wantsContent()
                                ? AttemptOut.COLUMNS
                                : AttemptOut.COLUMNS.replace("a.response", "null::text as response"),
                        Messages.COLUMNS,
                        attempts,
                        MessageFilter.CONDITION,
                        // In the text, so that the index of failed attempts can serve.
                        wantsOnlyFailed() ? "not a.succeeded" : "true",
                        order);
    }

    private boolean wantsOnlyFailed() {
        return query.status == Status.FAIL
                || (query.statusCodeClass != null && query.statusCodeClass != StatusCodeClass.SUCCESS);
    }
}

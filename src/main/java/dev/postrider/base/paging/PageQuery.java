package dev.postrider.base.paging;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.id.KeptIds;
import dev.postrider.base.json.Rules;
import dev.postrider.base.text.Unseen;
import java.time.Instant;
import java.util.function.Predicate;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The query parameters of every list. */
public class PageQuery {
    private static final int DEFAULT_LIMIT = 50;
    private static final int MOST_ROWS = 250;

    @RestQuery("limit")
    @Parameter(description = "The most rows to give: 1 to 250, by default 50. A page of large rows may end early.")
    public @Nullable Integer limit;

    @RestQuery("iterator")
    @Parameter(description = "The `iterator` or `prevIterator` of an earlier page.")
    public @Nullable String iterator;

    public static PageQuery of(int limit, @Nullable String iterator) {
        PageQuery query = new PageQuery();
        query.limit = limit;
        query.iterator = iterator;
        return query;
    }

    public Slice byId(IdKind kind, Order order) {
        Slice slice = slice(
                order,
                key -> kind.isWellFormed(KeptIds.shown(key)),
                "must be an iterator from this list, which begins with " + kind.prefix());
        // Our iterators are stored ids, but a program may give a row's id as it was shown.
        return kind.canBeKept() && !slice.above().equals(Slice.LOWEST)
                ? slice.between(KeptIds.end(slice.above()), Slice.HIGHEST)
                : slice;
    }

    /** Newest first, from {@code after} (inclusive) to {@code before} (exclusive). */
    public Slice byTime(IdKind kind, @Nullable Instant after, @Nullable Instant before) {
        Slice all = byId(kind, Order.DESCENDING);
        // "after" alone asks for the rows just after it.
        boolean backwards = all.backwards()
                || (after != null && before == null && position().isEmpty());
        return new Slice(all.above(), all.below(), all.limit(), Order.DESCENDING, backwards)
                .between(
                        after == null ? Slice.LOWEST : kind.boundary(after),
                        before == null ? Slice.HIGHEST : kind.boundary(before));
    }

    public Slice byName(Order order) {
        return slice(order, name -> name.matches(Rules.UID), "must be an iterator from this list");
    }

    private Slice slice(Order order, Predicate<String> wellFormed, String complaint) {
        int rows = requireNonNullElse(limit, DEFAULT_LIMIT);
        if (rows < 1 || rows > MOST_ROWS) {
            throw ApiException.invalidQuery("limit", "must be between 1 and " + MOST_ROWS);
        }
        String position = position();
        if (position.isEmpty()) {
            return new Slice(Slice.LOWEST, Slice.HIGHEST, rows, order, false);
        }
        boolean backwards = position.startsWith("-");
        String key = backwards || position.startsWith(Slice.FORWARDS) ? position.substring(1) : position;
        if (!wellFormed.test(key)) {
            throw ApiException.invalidQuery("iterator", complaint);
        }
        return (order == Order.ASCENDING) != backwards
                ? new Slice(key, Slice.HIGHEST, rows, order, backwards)
                : new Slice(Slice.LOWEST, key, rows, order, backwards);
    }

    private String position() {
        return Unseen.trim(requireNonNullElse(iterator, ""));
    }
}

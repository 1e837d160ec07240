package dev.postrider.base.paging;

import static java.util.stream.Collectors.joining;

import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Row;
import dev.postrider.base.db.Sql;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import io.quarkus.panache.common.Sort;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The part of a list to fetch: {@code key > above and key < below order by key direction() limit fetchSize()}.
 *
 * @param order how the list is shown
 * @param backwards whether the reader travels against that order
 */
public record Slice(String above, String below, int limit, Order order, boolean backwards) {
    /** Below and above every id and name, in the C collation. */
    public static final String LOWEST = "";

    public static final String HIGHEST = "~";

    /** Goes before a name that itself begins with the minus sign, which would otherwise mean "backwards". */
    static final String FORWARDS = "~";

    /** A page ends with the row that brings it to this size. */
    public static final int FULL_PAGE_BYTES = 2 << 20;

    public String direction() {
        return scansUpwards() ? "asc" : "desc";
    }

    /** Gives {@code :above}, {@code :below} and {@code :limit} their values. */
    public NamedQuery bind(NamedQuery query) {
        return query.set("above", above).set("below", below).set("limit", fetchSize());
    }

    public Slice withLimit(int rows) {
        return new Slice(above, below, rows, order, backwards);
    }

    /** What is left of it after this key. */
    public Slice beyond(String key) {
        return scansUpwards() ? between(key, below) : between(above, key);
    }

    /** The part of it that also lies between these keys. */
    public Slice between(String low, String high) {
        return new Slice(
                Collections.max(List.of(above, low)), Collections.min(List.of(below, high)), limit, order, backwards);
    }

    public Sort sort(String key) {
        return scansUpwards() ? Sort.ascending(key) : Sort.descending(key);
    }

    public Sort shownOrder(String key) {
        return order == Order.ASCENDING ? Sort.ascending(key) : Sort.descending(key);
    }

    /**
     * For a list whose rows can be large: a bound query for {@link #page(NamedQuery, Function, Function)} that gives only
     * the rows that fit on a page. The others never leave the database.
     *
     * @param statement selects this slice, up to {@code :limit} rows
     * @param key the statement's column by which it is ordered
     * @param weight of one of the statement's rows, as {@link Weight} writes it
     */
    public NamedQuery rowsThatFit(Sql sql, String statement, String key, String weight) {
        return thatFit(sql, "*", statement, key, weight);
    }

    /** Like {@link #rowsThatFit}, but gives only their keys, by which to load entities, and any columns named besides. */
    public NamedQuery keysThatFit(Sql sql, String statement, String key, String weight, String... besides) {
        String columns =
                Stream.concat(Stream.of(key, "fetched"), Stream.of(besides)).collect(joining(", "));
        return thatFit(sql, columns, statement, key, weight);
    }

    /** For a query from {@link #rowsThatFit} or {@link #keysThatFit}. */
    public <T> Page<T> page(NamedQuery fitting, Function<Row, T> mapper, Function<T, String> key) {
        List<Map.Entry<T, Integer>> rows = fitting.list(row -> Map.entry(mapper.apply(row), row.integer("fetched")));
        return page(
                rows.stream().map(Map.Entry::getKey).toList(),
                key,
                rows.isEmpty() || rows.get(0).getValue() == rows.size());
    }

    /** One more than is shown, to learn whether more follow. */
    public int fetchSize() {
        return limit + 1;
    }

    public <T> Page<T> page(PanacheQuery<T> query, Function<T, String> key) {
        return page(query.range(0, limit).list(), key);
    }

    public <T> Page<T> page(List<T> fetched, Function<T, String> key) {
        return page(fetched.subList(0, Math.min(limit, fetched.size())), key, fetched.size() <= limit);
    }

    private <T> Page<T> page(List<T> shown, Function<T, String> key, boolean done) {
        List<T> rows = new ArrayList<>(shown);
        if (rows.isEmpty()) {
            return new Page<>(rows, null, null, true);
        }
        if (backwards) {
            Collections.reverse(rows);
        }
        String last = key.apply(rows.get(rows.size() - 1));
        return new Page<>(rows, last.startsWith("-") ? FORWARDS + last : last, "-" + key.apply(rows.get(0)), done);
    }

    private NamedQuery thatFit(Sql sql, String columns, String statement, String key, String weight) {
        return bind(sql.named("""
                select %1$s from (
                    select *, count(*) over () as fetched,
                           sum(%4$s) over (order by %3$s %5$s rows between unbounded preceding and 1 preceding) as bytes_before
                    from (%2$s) slice) weighed
                where coalesce(bytes_before, 0) < %6$d
                order by %3$s %5$s limit :limit - 1""".formatted(columns, statement, key, weight, direction(), FULL_PAGE_BYTES)));
    }

    public boolean scansUpwards() {
        return (order == Order.ASCENDING) != backwards;
    }
}

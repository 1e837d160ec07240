package dev.postrider.base.db;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a batch of rows into one array per column, for a statement that unnests them side by side. */
public final class Columns<T> {
    public interface Getter<T, V> {
        @Nullable
        V of(T row);
    }

    private final List<T> rows;
    private final List<@Nullable Object> arguments = new ArrayList<>();

    public Columns(List<T> rows) {
        this.rows = rows;
    }

    /** One value for the whole batch. */
    public Columns<T> constant(@Nullable Object value) {
        arguments.add(value);
        return this;
    }

    public Columns<T> text(Getter<T, String> getter) {
        return add(new String[rows.size()], getter);
    }

    public Columns<T> integer(Getter<T, Integer> getter) {
        return add(new Integer[rows.size()], getter);
    }

    public Columns<T> number(Getter<T, Long> getter) {
        return add(new Long[rows.size()], getter);
    }

    public Columns<T> flag(Getter<T, Boolean> getter) {
        return add(new Boolean[rows.size()], getter);
    }

    public Columns<T> bytes(Getter<T, byte[]> getter) {
        return add(new byte[rows.size()][], getter);
    }

    /** As epoch milliseconds, which travel in binary; {@code postrider.instant} turns them back. */
    public Columns<T> millis(Getter<T, Instant> getter) {
        return number(row -> {
            Instant time = getter.of(row);
            return time == null ? null : time.toEpochMilli();
        });
    }

    public @Nullable Object[] arguments() {
        return arguments.toArray();
    }

    private Columns<T> add(@Nullable Object[] column, Getter<T, ?> getter) {
        boolean anyValue = false;
        for (int i = 0; i < column.length; i++) {
            column[i] = getter.of(rows.get(i));
            anyValue |= column[i] != null;
        }
        // Unnesting fills a short array up with nulls, and most columns hold nothing else.
        return constant(anyValue ? column : Arrays.copyOf(column, 0));
    }
}

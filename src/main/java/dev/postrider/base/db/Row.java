package dev.postrider.base.db;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The current row of a result. Getters that do not end in OrNull are for columns that cannot be null. */
public final class Row {
    private interface Read<T> {
        @Nullable
        T get() throws SQLException;
    }

    private final ResultSet results;

    Row(ResultSet results) {
        this.results = results;
    }

    public String text(String column) {
        return requireNonNull(textOrNull(column), column);
    }

    public @Nullable String textOrNull(String column) {
        return read(() -> results.getString(column));
    }

    public int integer(String column) {
        return requireNonNull(read(() -> results.getInt(column)));
    }

    public @Nullable Integer integerOrNull(String column) {
        return read(() -> results.getObject(column, Integer.class));
    }

    public long number(String column) {
        return requireNonNull(read(() -> results.getLong(column)));
    }

    public boolean flag(String column) {
        return requireNonNull(read(() -> results.getBoolean(column)));
    }

    public byte[] bytes(String column) {
        return requireNonNull(bytesOrNull(column), column);
    }

    public byte @Nullable [] bytesOrNull(String column) {
        return read(() -> results.getBytes(column));
    }

    public Instant instant(String column) {
        return requireNonNull(instantOrNull(column), column);
    }

    public @Nullable Instant instantOrNull(String column) {
        OffsetDateTime time = read(() -> results.getObject(column, OffsetDateTime.class));
        return time == null ? null : time.toInstant();
    }

    public LocalDate date(String column) {
        return requireNonNull(read(() -> results.getObject(column, LocalDate.class)), column);
    }

    public @Nullable List<String> textsOrNull(String column) {
        return listOrNull(column, String.class);
    }

    public <T> @Nullable List<T> listOrNull(String column, Class<T> elementType) {
        return read(() -> {
            java.sql.Array array = results.getArray(column);
            return array == null
                    ? null
                    : Stream.of((Object[]) array.getArray())
                            .map(elementType::cast)
                            .toList();
        });
    }

    long onlyNumber() {
        return requireNonNull(read(() -> results.getLong(1)));
    }

    private static <T> @Nullable T read(Read<T> read) {
        try {
            return read.get();
        } catch (SQLException e) {
            throw new DatabaseException(e);
        }
    }
}

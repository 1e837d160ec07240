package dev.postrider.message.polling;

import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A reader's place in a log.
 *
 * @param offset that of the last entry behind the reader, or 0
 * @param since entries that were due earlier are passed over, wherever they stand
 */
record Position(long offset, @Nullable Instant since) {
    static final Position START = new Position(0, null);

    private static final Pattern ITERATOR = Pattern.compile("(\\d{1,18})(?:\\.(\\d{1,14}))?");

    static Optional<Position> parse(String iterator) {
        Matcher parts = ITERATOR.matcher(iterator);
        return parts.matches()
                ? Optional.of(new Position(
                        Long.parseLong(parts.group(1)),
                        parts.group(2) == null ? null : Instant.ofEpochMilli(Long.parseLong(parts.group(2)))))
                : Optional.empty();
    }

    String iterator() {
        return since == null ? Long.toString(offset) : offset + "." + since.toEpochMilli();
    }

    Position at(long other) {
        return new Position(other, since);
    }
}

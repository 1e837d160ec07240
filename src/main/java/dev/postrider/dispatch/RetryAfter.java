package dev.postrider.dispatch;

import io.netty.handler.codec.DateFormatter;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a Retry-After header, also in the forms that servers write though HTTP does not allow them. */
final class RetryAfter {
    /** A number as programs print it. What follows a comma is a second header that a proxy has joined to the first. */
    private static final Pattern SECONDS = Pattern.compile(
            "(?i)\\+?((?:\\d++(?:\\.\\d*+|,\\d++)?|\\.\\d++)(?:e[+-]?\\d++)?) *+(?:s|secs?|seconds?)?(?: *+[,;].*)?");

    private static final List<DateTimeFormatter> WITH_OFFSET = List.of(
            DateTimeFormatter.RFC_1123_DATE_TIME,
            DateTimeFormatter.ISO_OFFSET_DATE_TIME,
            // As JavaScript prints a date.
            DateTimeFormatter.ofPattern("EEE MMM dd yyyy HH:mm:ss 'GMT'xx", Locale.ENGLISH));

    /** Netty's parser throws on a longer one. */
    private static final int LONGEST_DATE = 64;

    private RetryAfter() {}

    /** How long the receiver asks us to wait. Negative for a time that has passed. */
    static Optional<Duration> parse(String header, Instant now) {
        String text = header.strip();
        Matcher number = SECONDS.matcher(text);
        if (number.matches()) {
            double seconds = Double.parseDouble(number.group(1).replace(',', '.'));
            return Optional.of(Duration.ofMillis((long) Math.ceil(seconds * 1000)));
        }
        int zoneName = text.indexOf(" (");
        return time(zoneName < 0 ? text : text.substring(0, zoneName)).map(time -> Duration.between(now, time));
    }

    private static Optional<Instant> time(String text) {
        if (text.length() > LONGEST_DATE) {
            return Optional.empty();
        }
        for (DateTimeFormatter format : WITH_OFFSET) {
            try {
                return Optional.of(format.parse(text, Instant::from));
            } catch (DateTimeException e) {
                // It may have the next form.
            }
        }
        // This takes HTTP's older forms and a wrong weekday, and every zone for GMT.
        return Optional.ofNullable(DateFormatter.parseHttpDate(text)).map(Date::toInstant);
    }
}

package dev.postrider.base.json;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.text.Unseen;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Timestamps as people send them: with or without the T, seconds, a fraction or an offset. No offset means UTC. */
public final class Timestamps {
    // In a query string an unescaped + arrives as a space, so a space before the offset's digits stands for one.
    private static final Pattern FORM = Pattern.compile(
            "(?<date>\\d{4}-\\d\\d-\\d\\d)(?:[T ](?<time>\\d\\d:\\d\\d(?::\\d\\d(?:[.,]\\d{1,9})?)?)"
                    + "(?: ?(?:Z|UTC)|(?<sign> ?[+-]| +)(?<offset>\\d\\d(?::?\\d\\d)?))?)?",
            Pattern.CASE_INSENSITIVE);

    private Timestamps() {}

    public static Instant parse(String text) {
        Matcher parts = FORM.matcher(Unseen.drop(text).strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("must be a timestamp such as 2026-01-31T09:30:00Z" + Unseen.hint(text));
        }
        try {
            String time = requireNonNullElse(parts.group("time"), "00:00").replace(',', '.');
            ZoneOffset offset = parts.group("offset") == null
                    ? ZoneOffset.UTC
                    : ZoneOffset.of((parts.group("sign").endsWith("-") ? "-" : "+") + parts.group("offset"));
            Instant instant =
                    LocalDateTime.parse(parts.group("date") + "T" + time).toInstant(offset);
            // An offset can push it into a year that we would write but could not read back.
            int year = instant.atOffset(ZoneOffset.UTC).getYear();
            if (year < 0 || year > 9999) {
                throw new IllegalArgumentException("must lie in the years 0000 to 9999, in UTC");
            }
            return instant;
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("names a date, time or offset that does not exist", e);
        }
    }
}

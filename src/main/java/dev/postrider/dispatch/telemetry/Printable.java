package dev.postrider.dispatch.telemetry;

import java.util.regex.Matcher;

/** Makes a user's text safe to show on one line of a log or a terminal. */
public final class Printable {
    private static final java.util.regex.Pattern UNSAFE =
            java.util.regex.Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069&&[^\\t]]");

    private Printable() {}

    /** Line breaks, terminal escapes and direction overrides come out as their Java escapes. */
    public static String of(String text) {
        return UNSAFE.matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        switch (found.group()) {
                            case "\n" -> "\\n";
                            case "\r" -> "\\r";
                            default -> "\\u%04x".formatted((int) found.group().charAt(0));
                        }));
    }
}

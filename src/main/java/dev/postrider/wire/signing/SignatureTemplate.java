package dev.postrider.wire.signing;

import java.util.ArrayList;
import java.util.List;

/** Text with placeholders such as <code>{id}</code>. Braces around anything but a word are plain text. */
final class SignatureTemplate {
    static final String ID = "{id}";
    static final String TIMESTAMP = "{timestamp}";
    static final String BODY = "{body}";
    static final String SIGNATURE = "{signature}";

    private static final int MAX_LENGTH = 256;

    private SignatureTemplate() {}

    /** The placeholders and the runs of text between them, in order. */
    static List<String> parts(String template) {
        List<String> parts = new ArrayList<>();
        int textStart = 0;
        for (int open = template.indexOf('{'); open >= 0; open = template.indexOf('{', open + 1)) {
            int end = placeholderEnd(template, open);
            if (end > 0) {
                if (open > textStart) {
                    parts.add(template.substring(textStart, open));
                }
                parts.add(template.substring(open, end));
                textStart = end;
            }
        }
        if (textStart < template.length()) {
            parts.add(template.substring(textStart));
        }
        return parts;
    }

    /** Requires exactly one {@code required}, and otherwise only the id and the timestamp. */
    static void check(String field, String template, String required) {
        if (template.length() > MAX_LENGTH) {
            throw new InvalidFieldException(field, "must be at most " + MAX_LENGTH + " characters long");
        }
        List<String> parts = parts(template);
        for (String part : parts) {
            if (placeholderEnd(part, 0) > 0 && !List.of(ID, TIMESTAMP, required).contains(part)) {
                throw new InvalidFieldException(
                        field, "cannot use %s; it may use %s, %s and %s".formatted(part, ID, TIMESTAMP, required));
            }
        }
        if (parts.stream().filter(required::equals).count() != 1) {
            throw new InvalidFieldException(field, "must contain " + required + " exactly once");
        }
    }

    /** The index after the placeholder that starts at {@code open}, or -1 if none does. */
    private static int placeholderEnd(String text, int open) {
        int close = open + 1;
        while (close < text.length() && (Character.isLetter(text.charAt(close)) || text.charAt(close) == '_')) {
            close++;
        }
        return text.startsWith("{", open) && close > open + 1 && text.startsWith("}", close) ? close + 1 : -1;
    }
}

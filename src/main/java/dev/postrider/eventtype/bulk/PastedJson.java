package dev.postrider.eventtype.bulk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.postrider.base.json.Bodies;
import dev.postrider.base.text.Unseen;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.Arrays;

/**
 * Makes strict JSON of a document with comments, trailing commas or unseen characters between its values. It works in
 * place, since a copy through Jackson would build every string.
 */
public final class PastedJson {
    private static final String QUOTES = "\"“”„";
    private static final String JACKSONS_ADVICE =
            "(?s)(: enable `| \\(start marker| \\(not recognized| \\(for \\w+ starting|, from `).*";
    private static final int MOST_HINTED_BYTES = 1000;

    private final byte[] text;

    private PastedJson(byte[] utf8) {
        this.text = utf8;
    }

    /** Whether it begins as a JSON object does. YAML would take most faults in such a text for part of a string. */
    public static boolean isMeant(byte[] utf8) {
        PastedJson json = new PastedJson(utf8);
        int brace = json.afterFiller(0);
        return json.has(brace, '{') && QUOTES.indexOf(json.characterAt(json.afterFiller(brace + 1))) >= 0;
    }

    /** Changes the bytes. Throws IllegalArgumentException with the place and cause of a fault that is left. */
    public static void makeStrict(byte[] utf8) {
        PastedJson json = new PastedJson(utf8);
        int length = json.blank();
        Arrays.fill(utf8, length, utf8.length, (byte) ' ');
        json.check(length);
    }

    /** Gives the new length. Each character becomes one space, so that a fault keeps its line and column. */
    private int blank() {
        int length = 0;
        int at = 0;
        while (at < text.length) {
            int end = afterFiller(at);
            boolean splitsWord = length > 0 && isInWord(length - 1) && isInWord(end);
            if (end > at && !splitsWord) {
                for (; at < end; at++) {
                    if (!continuesCharacter(at)) {
                        text[length++] = has(at, '\n') || has(at, '\r') ? text[at] : (byte) ' ';
                    }
                }
                continue;
            }
            if (end > at || has(at, '/')) {
                // A fault, which is left for Jackson to name.
                end = text.length;
            } else {
                end = has(at, '"') ? afterString(at) : at + 1;
            }
            if (has(at, ',') && closes(afterFiller(end))) {
                text[at] = ' ';
            }
            System.arraycopy(text, at, text, length, end - at);
            length += end - at;
            at = end;
        }
        return length;
    }

    /** Past whitespace, unseen characters and whole comments. */
    private int afterFiller(int from) {
        int at = from;
        while (at < text.length) {
            if (has(at, '#') || (has(at, '/') && has(at + 1, '/'))) {
                at = endOfLine(at);
            } else if (has(at, '/') && has(at + 1, '*')) {
                int end = at + 2;
                while (end < text.length && !(has(end, '*') && has(end + 1, '/'))) {
                    end++;
                }
                if (end == text.length) {
                    return at;
                }
                at = end + 2;
            } else if (" \t\r\n".indexOf(text[at]) >= 0 || Unseen.is(characterAt(at))) {
                at = afterCharacter(at);
            } else {
                return at;
            }
        }
        return at;
    }

    private int afterString(int quote) {
        int at = quote + 1;
        while (at < text.length && !has(at, '"')) {
            at += has(at, '\\') ? 2 : 1;
        }
        return Math.min(at + 1, text.length);
    }

    private int endOfLine(int from) {
        int at = from;
        while (at < text.length && !has(at, '\n') && !has(at, '\r')) {
            at++;
        }
        return at;
    }

    private int afterCharacter(int start) {
        int at = start + 1;
        while (at < text.length && continuesCharacter(at)) {
            at++;
        }
        return at;
    }

    /** 0 at the end, and within a character. */
    private int characterAt(int at) {
        if (at == text.length || continuesCharacter(at)) {
            return 0;
        }
        return text[at] >= 0 ? text[at] : new String(text, at, afterCharacter(at) - at, UTF_8).codePointAt(0);
    }

    private boolean continuesCharacter(int at) {
        return (text[at] & 0xC0) == 0x80;
    }

    private boolean isInWord(int at) {
        return at < text.length && text[at] > 0 && Character.isLetterOrDigit(text[at]);
    }

    private boolean closes(int at) {
        return has(at, '}') || has(at, ']');
    }

    private boolean has(int at, char character) {
        return at < text.length && text[at] == character;
    }

    private void check(int length) {
        // From bytes, Jackson would count columns in bytes, and quote only the first of a character.
        try (JsonParser parser =
                Bodies.IMPORTS.createParser(new InputStreamReader(new ByteArrayInputStream(text, 0, length), UTF_8))) {
            try {
                parser.nextToken();
                if (parser.skipChildren().nextToken() != null) {
                    throw fault(parser.currentTokenLocation(), "more follows the document");
                }
            } catch (JsonProcessingException e) {
                throw fault(
                        requireNonNullElse(e.getLocation(), parser.currentLocation()),
                        e.getOriginalMessage()
                                .replaceFirst(JACKSONS_ADVICE, "")
                                .replace("maybe a (non-standard) comment?", "a comment needs //, or both /* and */"));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private IllegalArgumentException fault(JsonLocation place, String problem) {
        String hint = Unseen.hint(problem);
        return new IllegalArgumentException("is not valid JSON, at line %d, column %d: %s%s"
                .formatted(
                        place.getLineNr(),
                        place.getColumnNr(),
                        problem,
                        hint.isEmpty() ? hintAtCurlyQuote(place.getLineNr()) : hint));
    }

    /** One that was to end a string is read as part of it, and the fault shows only later. */
    private String hintAtCurlyQuote(int line) {
        int start = 0;
        for (int seen = 1; seen < line && start < text.length; start++) {
            seen += has(start, '\n') ? 1 : 0;
        }
        String written = new String(text, start, Math.min(endOfLine(start) - start, MOST_HINTED_BYTES), UTF_8);
        return Unseen.hint(written.replaceAll("[^“”„]", ""));
    }
}

package dev.postrider.eventtype.bulk;

import dev.postrider.base.text.Unseen;
import java.io.IOException;
import java.io.Reader;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Hands text to SnakeYAML, and stops it before it builds what is too long. */
final class YamlInput extends Reader {
    /** SnakeYAML copies the line so far for each further thousand characters. */
    private static final int LONGEST_LINE = 500_000;

    /** It builds a value whole, and says nothing while it passes comments. */
    private static final int LONGEST_VALUE = 2 << 20;

    /** More than there are lines in what SnakeYAML reads ahead. */
    private static final int MOST_SUSPECTS = 2048;

    private static final String BEFORE_SPACE = ":-'\"]}|>";

    private final Reader text;

    /** By line, the first unseen character that stands where YAML may want a plain space. */
    private final NavigableMap<Integer, Character> suspects = new TreeMap<>();

    private int line = 1;
    private int column;
    private int sinceEvent;
    private char previous = '\n';
    private boolean sawUnseen;

    YamlInput(Reader text) {
        this.text = text;
    }

    void sawEvent() {
        sinceEvent = 0;
    }

    boolean sawUnseen() {
        return sawUnseen;
    }

    /** For an error at this line: the nearest unseen character that may have caused it, if any. */
    String hintUpTo(int errorLine) {
        Map.Entry<Integer, Character> suspect = suspects.floorEntry(errorLine);
        return suspect == null
                ? ""
                : "; see line " + suspect.getKey()
                        + Unseen.hint(suspect.getValue().toString());
    }

    @Override
    public int read(char[] buffer, int from, int most) throws IOException {
        int count = text.read(buffer, from, most);
        for (int i = from; i < from + count; i++) {
            char c = buffer[i];
            line += c == '\n' ? 1 : 0;
            column = c == '\n' || c == '\r' ? 0 : column + 1;
            // Half of a pair may belong to one.
            sawUnseen |= Unseen.is(c) || Character.isSurrogate(c);
            if (Unseen.is(c) && (previous <= ' ' || BEFORE_SPACE.indexOf(previous) >= 0)) {
                suspects.putIfAbsent(line, c);
                if (suspects.size() > MOST_SUSPECTS) {
                    suspects.pollFirstEntry();
                }
            }
            previous = c;
            if (column > LONGEST_LINE) {
                throw new IllegalArgumentException(
                        "is not JSON, and as YAML must have no line of over " + LONGEST_LINE + " characters");
            }
            // SnakeYAML refuses these too, without saying where.
            if (Character.isISOControl(c) && c != '\n' && c != '\r' && c != '\t' && c != 0x85) {
                throw new IllegalArgumentException(
                        Yaml.neither(line, column, "found the control character U+%04X".formatted((int) c)));
            }
        }
        sinceEvent += count;
        if (sinceEvent > LONGEST_VALUE) {
            throw new IllegalArgumentException("has a value or a run of comments of over %d characters, at line %d"
                    .formatted(LONGEST_VALUE, line));
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}

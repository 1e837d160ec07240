package dev.postrider.eventtype.bulk;

import dev.postrider.base.text.Unseen;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.events.ScalarEvent;

/** Finds the YAML that reads as unquoted text only because an unseen character stands in place of a space. */
final class PlainScalar {
    /** Stands for each unseen character in the patterns. YAML text cannot have it. */
    private static final char UNSEEN = 0;

    private static final int MOST_JUDGED = 256;

    /** Before a quote, a bracket or their like, or between a word and its comment. */
    private static final Pattern BEFORE_SYNTAX =
            Pattern.compile("\\x00[\\x00 ]*+(?:['\"\\[{&*!|>#]|- )|[^\\x00 ]++\\x00++# ");

    /** Those with which no sentence begins. */
    private static final Pattern BEFORE_BLOCK_OR_ALIAS = Pattern.compile("\\x00[\\x00 ]*+[|>&*]");

    /** After a dash or a key. French has one before its colon too, and so does not match. */
    private static final Pattern AFTER_SYNTAX = Pattern.compile("[\\x00 ]*+(?:-|[^\\x00 ]+:)\\x00");

    private static final Set<String> PROSE_KEYS = Set.of("description", "summary", "title");

    private PlainScalar() {}

    /** @param key whose value it is, if any */
    static boolean lacksSpace(ScalarEvent scalar, @Nullable ScalarEvent key) {
        String text = scalar.getValue();
        StringBuilder start = new StringBuilder();
        text.codePoints().limit(MOST_JUDGED).forEach(c -> start.appendCodePoint(Unseen.is(c) ? UNSEEN : c));
        if (key != null && PROSE_KEYS.contains(key.getValue()) && isOnLineOf(key, scalar)) {
            return BEFORE_BLOCK_OR_ALIAS.matcher(start).lookingAt();
        }
        return BEFORE_SYNTAX.matcher(start).lookingAt()
                || (AFTER_SYNTAX.matcher(start).lookingAt() && (key == null || !isProse(scalar, key)));
    }

    /** No mapping or list can begin on its key's line. Below it, one is meant unless the key asks for a sentence. */
    private static boolean isProse(ScalarEvent scalar, ScalarEvent key) {
        char first = scalar.getValue().charAt(0);
        return isOnLineOf(key, scalar)
                // A property may have such a name too, and then a keyword follows.
                || (PROSE_KEYS.contains(key.getValue()) && first != '$' && !Character.isLowerCase(first));
    }

    private static boolean isOnLineOf(ScalarEvent key, ScalarEvent scalar) {
        return scalar.getStartMark().getLine() == key.getEndMark().getLine();
    }
}

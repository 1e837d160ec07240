package dev.postrider.sandbox.filter;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.postrider.sandbox.regex.RegexSize;

/** Checks the regular expressions of one filter. */
final class FilterRegexes {
    private static final int MOST_INSTRUCTIONS = 8000;

    /** More than any evaluation can pay, so that the pattern is never compiled. */
    private static final RegexSize UNAFFORDABLE = new RegexSize(Integer.MAX_VALUE, 0, 0);

    private final boolean stored;
    private long weight;

    FilterRegexes(boolean stored) {
        this.stored = stored;
    }

    /** The size of the compiled pattern. Throws IllegalArgumentException if it is malformed, or new and too large. */
    RegexSize add(String pattern) {
        RegexSize size;
        try {
            size = RegexSize.of(pattern);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the pattern of matches() " + e.getMessage(), e);
        }
        if (!stored) {
            requireRoomFor(size);
        } else if (size.weight() > RegexSize.MOST_WEIGHT) {
            return UNAFFORDABLE;
        }
        try {
            return new RegexSize(Pattern.compile(pattern).programSize(), size.tables(), size.groups());
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException("the pattern of matches() is not valid: " + e.getDescription(), e);
        }
    }

    private void requireRoomFor(RegexSize size) {
        if (size.instructions() > MOST_INSTRUCTIONS) {
            throw new IllegalArgumentException("the pattern of matches() is too large: it may have " + MOST_INSTRUCTIONS
                    + " elements with its repeats written out, so use smaller counts in {}");
        }
        weight += size.weight();
        if (weight > RegexSize.MOST_WEIGHT) {
            throw new IllegalArgumentException("the patterns of matches() are too large: together they may weigh "
                    + RegexSize.MOST_WEIGHT + ", so use fewer repeats, groups and Unicode classes");
        }
    }
}

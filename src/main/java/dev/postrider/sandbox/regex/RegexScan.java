package dev.postrider.sandbox.regex;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One pass over a pattern. It must split the text just as RE2/J's parser does, up to that parser's first complaint. */
final class RegexScan {
    /** Counts stop here, far above any limit, so that they cannot overflow. */
    private static final long CEILING = Integer.MAX_VALUE;

    /** A program begins with "fail" and ends with "match", and an empty pattern has a "no-op" between them. */
    private static final int FRAME = 3;

    private static final int UNICODE_CLASS = 100;
    private static final int FOLDED_PER_INSTRUCTION = 8;
    private static final int FIRST_FOLDED = 'A';
    private static final int LAST_FOLDED = 0x1044F;

    /** Old Cyrillic letters that Java can fold and RE2/J cannot fold back, so that it goes round for ever. */
    private static final int FIRST_ENDLESS = 0x1C80;

    private static final int LAST_ENDLESS = 0x1C88;

    private static final int NO_SINGLE_CHARACTER = -1;

    // With a leading zero it is no repeat, but plain text.
    private static final Pattern REPEAT =
            Pattern.compile("\\{(?<least>0|[1-9]\\d{0,7})(?<range>,(?<most>0|[1-9]\\d{0,7})?)?}");
    private static final Pattern OPENING =
            Pattern.compile("\\((?:\\?P?<\\w++>|\\?(?<on>[imsU]*+)(?:-(?<off>[imsU]*+))?(?<end>[:)]))?");
    private static final Pattern NAMED_CLASS = Pattern.compile("\\[:\\^?[a-z]++:]");
    private static final Pattern ESCAPE = Pattern.compile(
            "\\\\(?:(?<unicode>[pP](?:\\{\\^?\\w*+}|.))|x\\{(?=\\p{XDigit})0*+(?<long>\\p{XDigit}{0,6})}"
                    + "|x(?<short>\\p{XDigit}{2})|(?<octal>[0-7]{1,3})|(?<other>.))",
            Pattern.DOTALL);

    private record Group(long start, boolean captures, boolean foldingOutside) {}

    private final String pattern;
    private final Deque<Group> open = new ArrayDeque<>();
    private int position;
    private boolean folding;
    private long instructions;
    private long tables;
    private int groups;
    private int unicodeClasses;

    /** The size of what a repeat would apply to. Flags and an empty quote leave it as it was. */
    private long last;

    RegexScan(String pattern) {
        this.pattern = pattern;
    }

    RegexSize size() {
        while (position < pattern.length() && instructions < CEILING) {
            step();
        }
        return new RegexSize(Math.min(CEILING, instructions + FRAME), tables, groups);
    }

    private void step() {
        Matcher token = pattern.charAt(position) == '{' ? REPEAT.matcher(pattern) : OPENING.matcher(pattern);
        if (take(token)) {
            if (token.pattern() == REPEAT) {
                repeat(token);
            } else {
                openGroup(token);
            }
        } else if (take(")")) {
            closeGroup();
        } else if (take("|")) {
            // A branch, and a no-op in case a side is empty.
            instructions += 2;
            last = 0;
        } else if (take("*")) {
            endRepeat(last + 2);
        } else if (take("+") || take("?")) {
            endRepeat(last + 1);
        } else if (take("[")) {
            characterClass();
        } else if (take("\\Q")) {
            while (position < pattern.length() && !take("\\E")) {
                literal(plainCharacter());
            }
        } else {
            literal(character());
        }
    }

    private void repeat(Matcher counts) {
        long least = Long.parseLong(counts.group("least"));
        long most = counts.group("most") == null ? least : Math.max(least, Long.parseLong(counts.group("most")));
        boolean unbounded = counts.group("range") != null && counts.group("most") == null;
        endRepeat(last * Math.max(1, most) + (unbounded ? 2 : most - least));
    }

    private void endRepeat(long size) {
        take("?");
        instructions += size - last;
        last = size;
    }

    private void openGroup(Matcher opening) {
        String end = opening.group("end");
        if (!")".equals(end)) {
            open.push(new Group(instructions, end == null, folding));
            last = 0;
        }
        if (end == null) {
            groups++;
        } else {
            boolean turnedOff =
                    opening.group("off") != null && opening.group("off").contains("i");
            folding = (folding || opening.group("on").contains("i")) && !turnedOff;
        }
    }

    private void closeGroup() {
        Group group = open.poll();
        if (group != null) {
            // A no-op in case it is empty, or its last branch is.
            boolean mayBeEmpty = last == 0;
            instructions += (group.captures() ? 2 : 0) + (mayBeEmpty ? 1 : 0);
            last = instructions - group.start();
            folding = group.foldingOutside();
        }
    }

    private void characterClass() {
        take("^");
        // A ] that comes first is a member.
        for (boolean first = true; position < pattern.length() && (first || !take("]")); first = false) {
            tables++;
            int low = take(NAMED_CLASS.matcher(pattern)) ? NO_SINGLE_CHARACTER : character();
            if (low != NO_SINGLE_CHARACTER) {
                boolean isRange = position + 1 < pattern.length() && !pattern.startsWith("-]", position) && take("-");
                fold(low, isRange ? character() : low);
            }
        }
        literal(NO_SINGLE_CHARACTER);
    }

    private void literal(int character) {
        fold(character, character);
        instructions++;
        last = 1;
    }

    /** RE2/J folds a range one character at a time, unless it spans all that can be folded. */
    private void fold(int low, int high) {
        if (!folding || (low <= FIRST_FOLDED && high >= LAST_FOLDED)) {
            return;
        }
        if (low <= LAST_ENDLESS && high >= FIRST_ENDLESS) {
            throw new IllegalArgumentException("must not ignore case, with (?i), for the characters U+1C80 to U+1C88");
        }
        tables += Math.max(0, Math.min(high, LAST_FOLDED) - low) / FOLDED_PER_INSTRUCTION;
    }

    /** Reads a character or an escape. */
    private int character() {
        Matcher escape = ESCAPE.matcher(pattern);
        if (!take(escape)) {
            return plainCharacter();
        }
        if (escape.group("unicode") != null) {
            // Alternatives are merged by copying all the earlier ones.
            tables += UNICODE_CLASS + 2L * unicodeClasses++;
            return NO_SINGLE_CHARACTER;
        }
        if (escape.group("octal") != null) {
            return Integer.parseInt(escape.group("octal"), 8);
        }
        if (escape.group("other") == null) {
            return Integer.parseInt("0" + escape.group(escape.group("long") != null ? "long" : "short"), 16);
        }
        int other = escape.group("other").codePointAt(0);
        int control = "afnrtv".indexOf(other);
        if (control >= 0) {
            return "\007\f\n\r\t\013".charAt(control);
        }
        return "dDsSwW".indexOf(other) >= 0 ? NO_SINGLE_CHARACTER : other;
    }

    private int plainCharacter() {
        int character = pattern.codePointAt(position);
        position += Character.charCount(character);
        return character;
    }

    private boolean take(String text) {
        boolean found = pattern.startsWith(text, position);
        position += found ? text.length() : 0;
        return found;
    }

    private boolean take(Matcher token) {
        boolean found = token.region(position, pattern.length()).lookingAt();
        position = found ? token.end() : position;
        return found;
    }
}

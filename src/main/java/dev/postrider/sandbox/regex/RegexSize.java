package dev.postrider.sandbox.regex;

/**
 * What RE2/J would spend on a pattern. It has no limits of its own: it writes counted repeats out, so nested ones fill
 * the heap before it can report a size. No figure is below the truth, and none means anything for a malformed pattern.
 *
 * @param instructions in the compiled program; matching may take each of them at each character
 * @param tables the work of building the character classes, in instructions' worth
 * @param groups those that capture
 */
public record RegexSize(long instructions, long tables, int groups) {
    /** For all the patterns of one filter or schema together: about 6 MB. */
    public static final int MOST_WEIGHT = 100_000;

    /** Takes linear time. Throws IllegalArgumentException for a pattern that RE2/J would never finish compiling. */
    public static RegexSize of(String pattern) {
        return new RegexScan(pattern).size();
    }

    /** Memory, in units of about 64 bytes. While matching, each instruction may hold a position for each group. */
    public long weight() {
        return instructions + tables + instructions * groups / 8;
    }
}

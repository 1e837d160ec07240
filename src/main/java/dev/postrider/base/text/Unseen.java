package dev.postrider.base.text;

import static java.util.Objects.requireNonNullElse;

import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** Finds the characters that show as nothing, or as a plain space. It drops them, refuses them or names them. */
public final class Unseen {
    /** Unicode's default ignorables that are not format characters, and the blanks of Braille and embedded objects. */
    private static final String BLANKS = "\u034f\u115f\u1160\u17b4\u17b5\u2065\u2800\u3164\uffa0\ufffc";

    /** What word processors make of hyphens, quotes and dots. */
    private static final Pattern TYPOGRAPHY = Pattern.compile("[\\u2010-\\u2015\\u2018-\\u201f\\u2026\\u2212]");

    private static final int UNDECODABLE = 0xFFFD;

    private Unseen() {}

    /** Without whitespace and unseen characters at its ends. An emoji at the end stays whole. */
    public static String trim(String text) {
        int start = 0;
        while (start < text.length() && isBlank(text.codePointAt(start))) {
            start = text.offsetByCodePoints(start, 1);
        }
        int end = text.length();
        while (end > start && isBlank(text.codePointBefore(end))) {
            end = text.offsetByCodePoints(end, -1);
        }
        if (end > start && takesMarks(text.codePointBefore(end))) {
            while (end < text.length() && isSelector(text.codePointAt(end))) {
                end = text.offsetByCodePoints(end, 1);
            }
        }
        return text.substring(start, end);
    }

    /** Without any stray character, for text in which none can be meant. Those that are wide become a plain space. */
    public static String drop(String text) {
        return replaceStrays(text, character -> Character.isSpaceChar(character) ? " " : "");
    }

    /** With each stray character written out, for a message that quotes its reader. */
    public static String reveal(String text) {
        return replaceStrays(text, character -> "<U+%04X>".formatted(character));
    }

    /** Gives the text, or throws IllegalArgumentException that names its first stray character and where that is. */
    public static String refuse(String text) {
        int at = nextStray(text, 0);
        if (at >= 0) {
            throw new IllegalArgumentException("has the unseen character %s at position %d; remove it"
                    .formatted(nameOf(text.codePointAt(at)), text.codePointCount(0, at) + 1));
        }
        return text;
    }

    /** What to add to a complaint about this text, if something in it is not what it seems. Otherwise empty. */
    public static String hint(String text) {
        int at = nextStray(text, 0);
        if (at >= 0) {
            return " (it has the unseen character " + nameOf(text.codePointAt(at)) + ")";
        }
        if (text.indexOf(UNDECODABLE) >= 0) {
            return " (it has a character that could not be decoded)";
        }
        return TYPOGRAPHY
                .matcher(text)
                .results()
                .findFirst()
                .map(found -> " (it has " + nameOf(found.group().charAt(0)) + ")")
                .orElse("");
    }

    /** Says whether it is such a character, and is not ASCII. */
    public static boolean is(int character) {
        return character >= 0x80
                && (Character.isSpaceChar(character)
                        || Character.isISOControl(character)
                        || Character.getType(character) == Character.FORMAT
                        || isSelector(character)
                        || BLANKS.indexOf(character) >= 0);
    }

    private static String replaceStrays(String text, IntFunction<String> replacement) {
        StringBuilder replaced = new StringBuilder();
        int done = 0;
        for (int at = nextStray(text, 0); at >= 0; at = nextStray(text, done)) {
            replaced.append(text, done, at).append(replacement.apply(text.codePointAt(at)));
            done = text.offsetByCodePoints(at, 1);
        }
        return done == 0 ? text : replaced.append(text, done, text.length()).toString();
    }

    /** After an emoji or a letter of Persian, Thai or Japanese, some such characters are spelling and not stray. */
    private static int nextStray(String text, int from) {
        int letter = 0;
        for (int at = from; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
            int character = text.codePointAt(at);
            if (!is(character)) {
                letter = character;
            } else if (!takesMarks(letter) || !spells(letter, character)) {
                return at;
            }
        }
        return -1;
    }

    private static boolean spells(int letter, int mark) {
        return switch (mark) {
            case 0x200C, 0x200D, 0x3000 -> true;
            // The scripts from Thai to Khmer part their words with it.
            case 0x200B -> letter >= 0xE00 && letter < 0x1800;
            default -> isSelector(mark) || (mark >= 0x590 && mark < 0x1D00);
        };
    }

    /** Latin, Greek and Cyrillic letters, dashes and quotes are written without them. */
    private static boolean takesMarks(int character) {
        return (character >= 0x590 && character < 0x1D00) || character > 0x203B || character == '©' || character == '®';
    }

    private static boolean isBlank(int character) {
        return Character.isWhitespace(character) || is(character);
    }

    /** These choose how the letter or emoji before them is drawn. */
    private static boolean isSelector(int character) {
        return (character >= 0x180B && character <= 0x180F)
                || (character >= 0xFE00 && character <= 0xFE0F)
                || (character >= 0xE0020 && character <= 0xE01EF);
    }

    private static String nameOf(int character) {
        return "U+%04X %s"
                .formatted(character, requireNonNullElse(Character.getName(character), ""))
                .strip();
    }
}

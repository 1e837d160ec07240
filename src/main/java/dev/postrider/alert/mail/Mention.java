package dev.postrider.alert.mail;

import java.util.regex.Pattern;

/** Makes a user's text fit to be named in a mail: one short line, in which no mail program finds a link. */
final class Mention {
    private static final int MOST_CHARACTERS = 60;
    private static final Pattern BLANK = Pattern.compile("[\\p{Cc}\\p{Z}]+");

    /** These turn the text after them round. */
    private static final Pattern DIRECTION = Pattern.compile("[\\u202a-\\u202e\\u2066-\\u2069]");

    /** Inside a host name, after a scheme, before the path of an address, and in a mail address. */
    private static final Pattern JOINT =
            Pattern.compile("(?<=[.\\u3002\\uff0e\\uff61])(?=\\p{L})|(?<=:)(?=[/\\p{L}+])|(?<=\\d)(?=/)|(?<=@)");

    private static final String WORD_JOINER = "\u2060";

    private Mention() {}

    static String of(String text) {
        String line = BLANK.matcher(DIRECTION.matcher(text).replaceAll(""))
                .replaceAll(" ")
                .strip();
        if (line.codePointCount(0, line.length()) > MOST_CHARACTERS) {
            line = line.substring(0, line.offsetByCodePoints(0, MOST_CHARACTERS - 1)) + "…";
        }
        return JOINT.matcher(line).replaceAll(WORD_JOINER);
    }
}

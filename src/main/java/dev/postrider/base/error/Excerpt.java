package dev.postrider.base.error;

import dev.postrider.base.text.Unseen;

/** Keeps a text short, such as an error that repeats a request, and never cuts a character in two. */
public final class Excerpt {
    static final int LONGEST_KEY = 300;
    private static final int LONGEST_MESSAGE = 2000;

    private Excerpt() {}

    public static String of(String text, int longest) {
        if (text.length() <= longest) {
            return text;
        }
        int end = longest - 1;
        return text.substring(0, Character.isHighSurrogate(text.charAt(end - 1)) ? end - 1 : end) + "…";
    }

    /** What it quotes may be wrong only by a character that cannot be seen. */
    static String ofMessage(String message) {
        return of(Unseen.reveal(of(message, LONGEST_MESSAGE)), LONGEST_MESSAGE);
    }
}

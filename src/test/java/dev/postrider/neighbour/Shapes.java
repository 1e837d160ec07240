package dev.postrider.neighbour;

import java.util.function.IntFunction;

/** Text of about a given length that costs as much as it can to read. */
final class Shapes {

    static final int MOST_BODY_BYTES = 2 << 20;

    /** Leaves room for the rest of a request. */
    static final int LARGE = MOST_BODY_BYTES - 4096;

    private Shapes() {}

    static String list(String item, int bytes) {
        return "[" + (item + ",").repeat(bytes / (item.length() + 1) - 1) + item + "]";
    }

    static String list(IntFunction<String> item, int bytes) {
        return "[" + joined(item, bytes) + "]";
    }

    static String map(String value, int bytes) {
        return "{" + joined(i -> '"' + name(i) + "\":" + value, bytes) + "}";
    }

    static String dense(int bytes) {
        return "{\"x\":" + list("{}", bytes - 8) + "}";
    }

    /** Just within the depth that is allowed, over and over. */
    static String deep(int bytes) {
        return "{\"x\":" + list("[".repeat(120) + "]".repeat(120), bytes - 8) + "}";
    }

    static String bottomless(int bytes) {
        return "{\"x\":" + "[".repeat(bytes / 2 - 4) + "]".repeat(bytes / 2 - 4) + "}";
    }

    /** Each declaration is compared with all before it. */
    static String slowScript(int version) {
        return "function handler(webhook) { let " + joined(i -> "_" + name(i), 49_000) + "; return webhook; } // "
                + version;
    }

    static String name(int number) {
        return Integer.toString(number, 36);
    }

    static String joined(IntFunction<String> item, int bytes) {
        StringBuilder text = new StringBuilder(item.apply(0));
        for (int i = 1; text.length() < bytes; i++) {
            text.append(',').append(item.apply(i));
        }
        return text.toString();
    }
}

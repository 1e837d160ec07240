package dev.postrider.base.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes a URL out of what was pasted. Whether it is a valid one is for its parser to say. */
public final class PastedUrl {
    /** The pairs in which mail, chat and code put a URL. With a bar inside, it is a chat's link and its label. */
    private static final Pattern WRAPPED = Pattern.compile("<[^<>|]*>|\"[^\"]*\"|'[^']*'|`[^`]*`|“[^“”]*”|‘[^‘’]*’");

    private static final Pattern PARTS =
            Pattern.compile("(?<scheme>[^/]*+//)(?<login>[^/?#]*@)?+(?<host>[^/?#]*+)(?<rest>.*)", Pattern.DOTALL);

    private PastedUrl() {}

    /** Throws IllegalArgumentException for an unseen character that may or may not be meant. */
    public static String clean(String pasted) {
        String url = unwrapped(Unseen.trim(pasted));
        Matcher parts = PARTS.matcher(url);
        if (parts.matches()) {
            String host = Unseen.drop(parts.group("host"));
            // No scheme or host has one, and browsers drop them there too.
            url = Unseen.drop(parts.group("scheme"))
                    + url.substring(parts.end("scheme"), parts.start("host"))
                    // A wide one stays, to be named.
                    + (host.contains(" ") ? parts.group("host") : host)
                    + parts.group("rest");
        }
        try {
            return Unseen.refuse(url);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(e.getMessage() + ", or percent-encode it if it is meant", e);
        }
    }

    private static String unwrapped(String text) {
        return WRAPPED.matcher(text).matches() ? Unseen.trim(text.substring(1, text.length() - 1)) : text;
    }
}

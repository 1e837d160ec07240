package dev.postrider.wire.egress;

import java.util.Locale;
import java.util.Set;

/** A header of a request or an answer. Only those of a request are checked. */
public record Header(String name, String value) {
    public static final int MAX_NAME_LENGTH = 256;
    public static final int MAX_VALUE_LENGTH = 16_384;

    static final String NAME_SYMBOLS = "!#$%&'*+-.^_`|~";

    /** These frame the request or steer the connection, which other endpoints on the same host share. */
    private static final Set<String> RESERVED = Set.of(
            "host",
            "content-length",
            "transfer-encoding",
            "connection",
            "keep-alive",
            "upgrade",
            "te",
            "trailer",
            "expect",
            "proxy-authorization",
            "proxy-connection");

    /** Throws {@link IllegalArgumentException} unless a request may carry a header of this name. */
    public static void requireValidName(String name) {
        if (name.isEmpty() || name.length() > MAX_NAME_LENGTH) {
            throw new IllegalArgumentException("A header name must be 1 to " + MAX_NAME_LENGTH + " characters long");
        }
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (c > '~' || (!Character.isLetterOrDigit(c) && NAME_SYMBOLS.indexOf(c) < 0)) {
                throw new IllegalArgumentException(
                        "A header name may contain only ASCII letters, digits and " + NAME_SYMBOLS);
            }
        }
        if (RESERVED.contains(name.toLowerCase(Locale.ROOT))) {
            throw new IllegalArgumentException("The header " + name + " cannot be set, because Postrider controls it");
        }
    }

    /** Throws {@link IllegalArgumentException} unless the value can be sent as it is. Its ends are trimmed. */
    public static void requireValidValue(String value) {
        if (value.length() > MAX_VALUE_LENGTH) {
            throw new IllegalArgumentException(
                    "A header value must be at most " + MAX_VALUE_LENGTH + " characters long");
        }
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if ((c < ' ' && c != '\t') || c > '~') {
                throw new IllegalArgumentException(
                        "A header value may contain only printable ASCII and tabs, but character " + (i + 1)
                                + " is neither");
            }
        }
    }

    /** Values are often credentials. */
    @Override
    public String toString() {
        return name + ": ***";
    }
}

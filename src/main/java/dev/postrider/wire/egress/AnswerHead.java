package dev.postrider.wire.egress;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the status line and headers of one answer say about its body and its connection. */
final class AnswerHead {
    enum Body {
        NONE,
        /** Of {@link #length} bytes. */
        SIZED,
        CHUNKED,
        UNTIL_CLOSE,
        /** Its Content-Length is no number. */
        UNREADABLE
    }

    /** Some proxies pass on the version in which they got the answer. */
    private static final Pattern STATUS_LINE =
            Pattern.compile("(?i)HTTP/(?:1\\.[01]|2(?:\\.0)?)[ \t]++\\+?0*+([1-9][0-9]{2})(?![0-9])");

    private static final int STATUS_START = "HTTP/1.1 ".length();
    private static final int STATUS_END = "HTTP/1.1 200".length();

    private static final Pattern TIMEOUT = Pattern.compile("(?i)\\btimeout=([0-9]{1,9})");
    private static final Pattern SEPARATOR = Pattern.compile("[, \t]");

    private static final int SWITCHING_PROTOCOLS = 101;
    private static final int NO_CONTENT = 204;
    private static final int NOT_MODIFIED = 304;

    final int status;

    private final boolean answersHead;
    private final boolean oldVersion;
    private boolean irregular;
    private long length = -1;
    private boolean lengthUnreadable;
    private boolean lengthInDoubt;
    private boolean coded;
    private boolean chunked;
    private boolean chunkedInDoubt;
    private boolean close;
    private boolean keepAlive;
    private Duration keptOpenFor = IdleConnections.MAX_IDLE;

    private AnswerHead(int status, boolean answersHead, boolean oldVersion, boolean irregular) {
        this.status = status;
        this.answersHead = answersHead;
        this.oldVersion = oldVersion;
        this.irregular = irregular;
    }

    /** Null if this is no status line. */
    static @Nullable AnswerHead of(String line, boolean answersHead) {
        Matcher parts = STATUS_LINE.matcher(line);
        if (!parts.lookingAt()) {
            return null;
        }
        boolean regular = line.startsWith("HTTP/1.")
                && parts.end() == STATUS_END
                && line.charAt(STATUS_START - 1) == ' '
                && (line.length() == STATUS_END || line.charAt(STATUS_END) == ' ');
        int status = Integer.parseInt(line, parts.start(1), parts.end(1), 10);
        return new AnswerHead(status, answersHead, line.startsWith("HTTP/1.0"), !regular);
    }

    /** @param exact whether the header came just so, and was neither cut nor tidied */
    void add(String name, String value, boolean exact) {
        if (name.equalsIgnoreCase("content-length")) {
            irregular |= !exact;
            // Other clients ignore an inexact one, so it neither overrides nor fails anything.
            if (exact || (length < 0 && !lengthUnreadable)) {
                addLength(value);
                lengthUnreadable &= exact;
                lengthInDoubt = !exact;
            }
        } else if (name.equalsIgnoreCase("transfer-encoding")) {
            irregular |= coded || oldVersion || !exact || !value.equalsIgnoreCase("chunked");
            coded = true;
            chunked |= exact && lists(value, "chunked");
            chunkedInDoubt |= !exact && lists(value, "chunked");
        } else if (name.equalsIgnoreCase("connection")) {
            close |= !exact || lists(value, "close");
            keepAlive |= lists(value, "keep-alive");
        } else if (name.equalsIgnoreCase("keep-alive")) {
            Matcher timeout = TIMEOUT.matcher(value);
            if (timeout.find()) {
                keptOpenFor = Duration.ofSeconds(Integer.parseInt(timeout.group(1)));
            }
        }
    }

    /** Whether another answer follows. */
    boolean isInterim() {
        return status < 200 && status != SWITCHING_PROTOCOLS;
    }

    Body body() {
        if (answersHead || forbidsBody()) {
            return Body.NONE;
        }
        if (chunked || isCodingInDoubt()) {
            return Body.CHUNKED;
        }
        if (lengthUnreadable && !coded) {
            return Body.UNREADABLE;
        }
        if (length < 0) {
            return Body.UNTIL_CLOSE;
        }
        return length == 0 ? Body.NONE : Body.SIZED;
    }

    /** Only a header that other clients ignore says that the body is chunked, so a fault in its chunks is none. */
    boolean isCodingInDoubt() {
        return chunkedInDoubt && !chunked && length < 0;
    }

    long length() {
        return length;
    }

    /** Whether the answer is whole wherever the connection ends. A length that other clients ignore does not bind. */
    boolean mayEndWithConnection() {
        return switch (body()) {
            case NONE, UNTIL_CLOSE -> !isInterim();
            case SIZED -> coded || lengthInDoubt;
            case CHUNKED -> isCodingInDoubt();
            case UNREADABLE -> false;
        };
    }

    /** Whether the receiver will take another request, and certainly agrees with us on where this answer ends. */
    boolean allowsReuse() {
        // A body that is announced where none belongs may well be sent.
        boolean contradictory = forbidsBody() ? coded || length > 0 : coded && length >= 0;
        boolean staysOpen =
                !close && !keptOpenFor.isZero() && (keepAlive || !oldVersion) && status != SWITCHING_PROTOCOLS;
        return staysOpen && !irregular && !contradictory;
    }

    Duration keptOpenFor() {
        return keptOpenFor;
    }

    private boolean forbidsBody() {
        return status < 200 || status == NO_CONTENT || status == NOT_MODIFIED;
    }

    /** As in curl, the last one counts, by its leading digits, unless they overflow. */
    private void addLength(String value) {
        int start = value.startsWith("+") ? 1 : 0;
        int end = start;
        while (end < value.length() && value.charAt(end) >= '0' && value.charAt(end) <= '9') {
            end++;
        }
        irregular |= length >= 0 || start > 0 || end < value.length();
        try {
            length = Long.parseLong(value, start, end, 10);
        } catch (NumberFormatException e) {
            irregular = true;
            lengthUnreadable |= end == start;
        }
    }

    /** Blanks separate too, since a wrongly indented header is folded into the one before. */
    private static boolean lists(String value, String wanted) {
        if (value.indexOf(',') < 0 && value.indexOf(' ') < 0 && value.indexOf('\t') < 0) {
            return value.equalsIgnoreCase(wanted);
        }
        return SEPARATOR.splitAsStream(value).anyMatch(wanted::equalsIgnoreCase);
    }
}

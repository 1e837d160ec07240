package dev.postrider.dispatch.attempt;

import dev.postrider.wire.egress.Header;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The headers of every delivery. An attempt stores only its signature, from which they can be made again. */
public final class StandardHeaders {
    private static final Header USER_AGENT = new Header("user-agent", "Postrider/1");
    /** Some firewalls refuse a request without it. */
    private static final Header ACCEPT = new Header("accept", "*/*");

    private static final Header JSON = new Header("content-type", "application/json");

    private StandardHeaders() {}

    /** Gives the standard headers and then the extra ones, which may replace the first three. */
    public static List<Header> with(
            List<Header> extra, String messageId, Instant sentAt, String signature, @Nullable String contentType) {
        String timestamp = Long.toString(sentAt.getEpochSecond());
        List<Header> headers = new ArrayList<>(9 + extra.size());
        if (lacks(extra, USER_AGENT)) {
            headers.add(USER_AGENT);
        }
        if (lacks(extra, ACCEPT)) {
            headers.add(ACCEPT);
        }
        if (lacks(extra, JSON)) {
            headers.add(contentType == null ? JSON : new Header(JSON.name(), contentType));
        }
        headers.add(new Header("webhook-id", messageId));
        headers.add(new Header("webhook-timestamp", timestamp));
        headers.add(new Header("webhook-signature", signature));
        headers.add(new Header("svix-id", messageId));
        headers.add(new Header("svix-timestamp", timestamp));
        headers.add(new Header("svix-signature", signature));
        headers.addAll(extra);
        return headers;
    }

    private static boolean lacks(List<Header> headers, Header wanted) {
        for (int i = 0; i < headers.size(); i++) {
            if (headers.get(i).name().equalsIgnoreCase(wanted.name())) {
                return false;
            }
        }
        return true;
    }
}

package dev.postrider.endpoint.inbox;

import dev.postrider.wire.egress.Header;
import dev.postrider.wire.signing.Signatures;
import dev.postrider.wire.signing.SigningKey;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a receiver that holds the endpoint's current secret would make of a request. */
public enum SignatureCheck {
    VALID,
    /** Made with the secret, but a receiver would refuse its timestamp. */
    STALE,
    INVALID,
    MISSING;

    private static final Duration TOLERANCE = Duration.ofMinutes(5);

    static SignatureCheck of(SigningKey key, List<Header> headers, byte[] body, Instant now) {
        String id = standard(headers, "id");
        String timestamp = standard(headers, "timestamp");
        String signature = standard(headers, "signature");
        if (id == null || timestamp == null || signature == null) {
            return MISSING;
        }
        if (!timestamp.matches("\\d{1,12}")) {
            return INVALID;
        }
        long seconds = Long.parseLong(timestamp);
        if (!Signatures.verify(key.shown(), id, seconds, body, signature)) {
            return INVALID;
        }
        return Math.abs(now.getEpochSecond() - seconds) > TOLERANCE.toSeconds() ? STALE : VALID;
    }

    /** The value of a signing header, under either of its names. */
    static @Nullable String standard(List<Header> headers, String part) {
        return headers.stream()
                .filter(header -> header.name().equalsIgnoreCase("webhook-" + part)
                        || header.name().equalsIgnoreCase("svix-" + part))
                .map(Header::value)
                .findFirst()
                .orElse(null);
    }
}

package dev.postrider.tenancy.credential;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.Timestamps;
import io.vertx.core.http.HttpServerRequest;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Checks the signature of a request: base64 HMAC-SHA256 over timestamp, method, path with query and body, a line each. */
public final class RequestSignature {
    private static final Duration TOLERANCE = Duration.ofMinutes(5);

    private final SecretKeySpec secret;

    RequestSignature(byte[] secret) {
        this.secret = new SecretKeySpec(secret, "HmacSHA256");
    }

    public void verify(HttpServerRequest request, byte[] body, Instant now) {
        String timestamp = request.getHeader("Timestamp");
        String signature = request.getHeader("Signature");
        if (timestamp == null || signature == null) {
            throw ApiException.of(
                    401, "signature_missing", "This key's requests must carry the headers Signature and Timestamp.");
        }
        if (Duration.between(parse(timestamp), now).abs().compareTo(TOLERANCE) > 0) {
            throw ApiException.of(
                    401,
                    "timestamp_stale",
                    "The Timestamp header must be within 5 minutes of the server's time, which is " + now + ".");
        }
        byte[] expected = Base64.getEncoder()
                .encode(sign(timestamp + '\n' + request.method() + '\n' + request.uri() + '\n', body));
        if (!MessageDigest.isEqual(expected, signature.strip().getBytes(UTF_8))) {
            throw ApiException.of(
                    401,
                    "signature_invalid",
                    "The Signature header does not match. Sign the timestamp, the method and the path with its query, each followed by a line feed, and then the body.");
        }
    }

    private byte[] sign(String head, byte[] body) {
        try {
            Mac mac = Mac.getInstance(secret.getAlgorithm());
            mac.init(secret);
            mac.update(head.getBytes(UTF_8));
            return mac.doFinal(body);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Instant parse(String timestamp) {
        try {
            return Timestamps.parse(timestamp);
        } catch (IllegalArgumentException e) {
            throw ApiException.of(401, "timestamp_invalid", "The Timestamp header " + e.getMessage() + ".");
        }
    }
}

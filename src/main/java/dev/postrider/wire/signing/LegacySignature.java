package dev.postrider.wire.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;

/**
 * An HMAC-SHA256 scheme that receivers already verify, sent beside the standard headers. The constructor throws
 * {@link InvalidFieldException}.
 *
 * @param secret the key is this text itself, in UTF-8: it is neither trimmed nor decoded
 * @param header the header that carries {@code value}
 * @param signs what is signed: one {body}, and any of {id} and {timestamp}
 * @param value the header's value: one {signature}, and any of {id} and {timestamp}
 * @param eventHeader a header to carry the event type
 * @param idHeader a header to carry the id
 */
public record LegacySignature(
        String secret,
        String header,
        String signs,
        Encoding encoding,
        String value,
        @Nullable String eventHeader,
        @Nullable String idHeader) {

    private static final int MAX_SECRET_LENGTH = 1024;
    private static final Pattern HEADER_NAME = Pattern.compile("[A-Za-z0-9!#$%&'*+.^_`|~-]{1,256}");

    /** Headers that frame the request or carry the standard signature. */
    private static final Pattern RESERVED = Pattern.compile("(webhook|svix)-(id|timestamp|signature)"
            + "|host|content-(length|type)|transfer-encoding|connection|keep-alive|upgrade|te|trailer|expect"
            + "|proxy-(authorization|connection)");

    public LegacySignature {
        requirePresent("secret", secret);
        requirePresent("header", header);
        requirePresent("signs", signs);
        requirePresent("encoding", encoding);
        requirePresent("value", value);
        if (secret.isEmpty() || secret.length() > MAX_SECRET_LENGTH) {
            throw new InvalidFieldException("secret", "must be 1 to " + MAX_SECRET_LENGTH + " characters long");
        }
        SignatureTemplate.check("signs", signs, SignatureTemplate.BODY);
        SignatureTemplate.check("value", value, SignatureTemplate.SIGNATURE);
        if (!value.chars().allMatch(c -> c >= ' ' && c <= '~') || !value.equals(value.strip())) {
            throw new InvalidFieldException("value", "must be printable ASCII with no space at either end");
        }
        Set<String> taken = new HashSet<>();
        checkHeaderName("header", header, taken);
        checkHeaderName("eventHeader", eventHeader, taken);
        checkHeaderName("idHeader", idHeader, taken);
    }

    /**
     * The signature header, then the event and id headers if there are any. Whatever in the id or event type is not
     * visible ASCII is percent-encoded, and the id is signed as it is sent.
     */
    public List<Map.Entry<String, String>> headers(String id, String eventType, long timestampSeconds, byte[] body) {
        String sentId = headerSafe(id);
        String timestamp = Long.toString(timestampSeconds);
        Mac mac = HmacSha256.keyedWith(secret.getBytes(UTF_8));
        for (String part : SignatureTemplate.parts(signs)) {
            mac.update(
                    part.equals(SignatureTemplate.BODY)
                            ? body
                            : fill(part, sentId, timestamp).getBytes(UTF_8));
        }
        String signature = encoding.encode(mac.doFinal());
        StringBuilder filled = new StringBuilder();
        for (String part : SignatureTemplate.parts(value)) {
            filled.append(part.equals(SignatureTemplate.SIGNATURE) ? signature : fill(part, sentId, timestamp));
        }

        List<Map.Entry<String, String>> headers = new ArrayList<>(3);
        headers.add(Map.entry(header, filled.toString()));
        if (eventHeader != null) {
            headers.add(Map.entry(eventHeader, headerSafe(eventType)));
        }
        if (idHeader != null) {
            headers.add(Map.entry(idHeader, sentId));
        }
        return headers;
    }

    @Override
    public String toString() {
        return "LegacySignature[%s: %s, signs %s, %s]".formatted(header, value, signs, encoding);
    }

    private static String fill(String part, String id, String timestamp) {
        return switch (part) {
            case SignatureTemplate.ID -> id;
            case SignatureTemplate.TIMESTAMP -> timestamp;
            default -> part;
        };
    }

    private static String headerSafe(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (byte b : text.getBytes(UTF_8)) {
            if (b > ' ' && b <= '~') {
                safe.append((char) b);
            } else {
                safe.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
            }
        }
        return safe.toString();
    }

    private static void requirePresent(String field, @Nullable Object value) {
        if (value == null) {
            throw new InvalidFieldException(field, "is required");
        }
    }

    private static void checkHeaderName(String field, @Nullable String name, Set<String> taken) {
        if (name == null) {
            return;
        }
        if (!HEADER_NAME.matcher(name).matches()) {
            throw new InvalidFieldException(
                    field, "must be a header name: 1 to 256 letters, digits or any of !#$%&'*+-.^_`|~");
        }
        String lowerCase = name.toLowerCase(Locale.ROOT);
        if (RESERVED.matcher(lowerCase).matches()) {
            throw new InvalidFieldException(field, "cannot be " + name + ", which Postrider controls");
        }
        if (!taken.add(lowerCase)) {
            throw new InvalidFieldException(field, "must differ from the other header names");
        }
    }
}

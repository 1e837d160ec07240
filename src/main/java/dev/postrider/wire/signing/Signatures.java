package dev.postrider.wire.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Writes and checks the {@code webhook-signature} header. */
public final class Signatures {
    /** Bounds the work that a forged header can ask for. */
    private static final int MAX_ENTRIES = 64;

    private static final int MOST_QUICK_BYTES = 64 << 10;

    private Signatures() {}

    /** Whether signing takes so little time that an event loop may do it. */
    public static boolean isQuick(List<SigningKey> keys, byte[] body) {
        for (int i = 0; i < keys.size(); i++) {
            if (keys.get(i) instanceof Ed25519Key) {
                return false;
            }
        }
        return (long) keys.size() * body.length <= MOST_QUICK_BYTES;
    }

    /** One entry for each key, in the order given, separated by spaces. */
    public static String header(List<SigningKey> keys, String messageId, long timestampSeconds, byte[] body) {
        if (keys.size() == 1) {
            return keys.get(0).sign(messageId, timestampSeconds, body);
        }
        StringJoiner entries = new StringJoiner(" ");
        for (SigningKey key : keys) {
            entries.add(key.sign(messageId, timestampSeconds, body));
        }
        return entries.toString();
    }

    /**
     * Whether one of the header's first 64 entries was made with this key. The age of the timestamp is the caller's
     * to judge.
     *
     * @param shownKey a {@code whsec_} or {@code whpk_} key
     * @throws IllegalArgumentException if the key is malformed; a malformed header only gives false
     */
    public static boolean verify(String shownKey, String messageId, long timestampSeconds, byte[] body, String header) {
        Stream<String> entries =
                Arrays.stream(header.strip().split(" +", MAX_ENTRIES + 1)).limit(MAX_ENTRIES);
        String key = shownKey.strip();
        if (key.startsWith(Ed25519PublicKey.PREFIX)) {
            Ed25519PublicKey publicKey = Ed25519PublicKey.read(key);
            byte[] content = Bytes.concat(Bytes.signedPrefix(messageId, timestampSeconds), body);
            return entries.anyMatch(entry -> verifies(publicKey, content, entry));
        }
        byte[] expected =
                SigningKey.parse(key).sign(messageId, timestampSeconds, body).getBytes(UTF_8);
        return entries.anyMatch(entry -> MessageDigest.isEqual(expected, entry.getBytes(UTF_8)));
    }

    private static boolean verifies(Ed25519PublicKey key, byte[] content, String entry) {
        if (!entry.startsWith(Ed25519Key.VERSION)) {
            return false;
        }
        try {
            byte[] signature = Base64.getDecoder().decode(entry.substring(Ed25519Key.VERSION.length()));
            // Some Java 17 releases accept a valid signature with bytes appended.
            return signature.length == 2 * Ed25519PublicKey.BYTES && key.verifies(content, signature);
        } catch (IllegalArgumentException notBase64) {
            return false;
        }
    }
}

package dev.postrider.wire.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;

/** The byte layouts that both kinds of key share. */
final class Bytes {
    private Bytes() {}

    /** What Standard Webhooks signs ahead of the body. */
    static byte[] signedPrefix(String messageId, long timestampSeconds) {
        return (messageId + '.' + timestampSeconds + '.').getBytes(UTF_8);
    }

    static byte[] concat(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    static byte[] ofKey(String key, String prefix) {
        try {
            return Base64.getDecoder().decode(key.startsWith(prefix) ? key.substring(prefix.length()) : key);
        } catch (IllegalArgumentException e) {
            // No cause: the decoder's message quotes a character of the secret.
            throw new IllegalArgumentException("The key must be " + prefix + " followed by standard base64");
        }
    }
}

package dev.postrider.wire.signing;

import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;

final class HmacKey implements SigningKey {
    private static final String PREFIX = "whsec_";
    private static final int MIN_BYTES = 24;
    private static final int MAX_BYTES = 75;

    private final byte[] secret;

    private HmacKey(byte[] secret) {
        this.secret = secret;
    }

    static HmacKey read(String key) {
        byte[] secret = Bytes.ofKey(key, PREFIX);
        if (secret.length < MIN_BYTES || secret.length > MAX_BYTES) {
            throw new IllegalArgumentException("A %s key must hold %d to %d bytes, but this one holds %d"
                    .formatted(PREFIX, MIN_BYTES, MAX_BYTES, secret.length));
        }
        return new HmacKey(secret);
    }

    static HmacKey random() {
        byte[] secret = new byte[MIN_BYTES];
        new SecureRandom().nextBytes(secret);
        return new HmacKey(secret);
    }

    @Override
    public String stored() {
        return PREFIX + Bytes.base64(secret);
    }

    @Override
    public String shown() {
        return stored();
    }

    @Override
    public String sign(String messageId, long timestampSeconds, byte[] body) {
        Mac mac = HmacSha256.keyedWith(secret);
        mac.update(Bytes.signedPrefix(messageId, timestampSeconds));
        return "v1," + Bytes.base64(mac.doFinal(body));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HmacKey key && MessageDigest.isEqual(secret, key.secret);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(secret);
    }

    @Override
    public String toString() {
        return PREFIX + "***";
    }
}

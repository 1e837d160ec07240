package dev.postrider.wire.signing;

import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** One {@link Mac} for each thread rather than each key, because there are far more keys than threads. */
final class HmacSha256 {
    private static final String ALGORITHM = "HmacSHA256";
    private static final ThreadLocal<Mac> MAC = ThreadLocal.withInitial(HmacSha256::create);

    private HmacSha256() {}

    /** The calling thread's instance, reset. Finish with it before calling again. */
    static Mac keyedWith(byte[] key) {
        Mac mac = MAC.get();
        try {
            mac.init(new SecretKeySpec(key, ALGORITHM));
        } catch (InvalidKeyException e) {
            throw new IllegalStateException("This Java runtime refused an HMAC key", e);
        }
        return mac;
    }

    private static Mac create() {
        try {
            return Mac.getInstance(ALGORITHM);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime has no " + ALGORITHM, e);
        }
    }
}

package dev.postrider.wire.signing;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;

/** The verifying half of an ed25519 key. */
final class Ed25519PublicKey {
    static final String PREFIX = "whpk_";
    static final String ALGORITHM = "Ed25519";
    static final int BYTES = 32;

    /** The JDK reads raw keys only inside this wrapping (RFC 8410). */
    private static final byte[] X509_HEAD = HexFormat.of().parseHex("302a300506032b6570032100");

    private final byte[] point;

    Ed25519PublicKey(byte[] point) {
        this.point = point;
    }

    static Ed25519PublicKey read(String key) {
        byte[] point = Bytes.ofKey(key, PREFIX);
        if (point.length != BYTES) {
            throw new IllegalArgumentException(
                    "A %s key must hold %d bytes, but this one holds %d".formatted(PREFIX, BYTES, point.length));
        }
        return new Ed25519PublicKey(point);
    }

    boolean verifies(byte[] content, byte[] signature) {
        try {
            Signature verifier = Signature.getInstance(ALGORITHM);
            verifier.initVerify(KeyFactory.getInstance(ALGORITHM)
                    .generatePublic(new X509EncodedKeySpec(Bytes.concat(X509_HEAD, point))));
            verifier.update(content);
            return verifier.verify(signature);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This Java runtime has no " + ALGORITHM, e);
        } catch (GeneralSecurityException notOnTheCurve) {
            return false;
        }
    }

    byte[] bytes() {
        return point.clone();
    }

    @Override
    public String toString() {
        return PREFIX + Bytes.base64(point);
    }
}

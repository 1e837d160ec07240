package dev.postrider.wire.signing;

import static dev.postrider.wire.signing.Ed25519PublicKey.ALGORITHM;
import static dev.postrider.wire.signing.Ed25519PublicKey.BYTES;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.Signature;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

final class Ed25519Key implements SigningKey {
    static final String PREFIX = "whsk_";
    static final String VERSION = "v1a,";

    private final byte[] seed;
    private final Ed25519PublicKey publicKey;

    private Ed25519Key(byte[] seed, byte[] point) {
        this.seed = seed;
        this.publicKey = new Ed25519PublicKey(point);
    }

    static Ed25519Key read(String text) {
        byte[] pair = Bytes.ofKey(text, PREFIX);
        if (pair.length != 2 * BYTES) {
            throw new IllegalArgumentException(
                    "A %s key must hold 64 bytes (the seed, then the public key), but this one holds %d"
                            .formatted(PREFIX, pair.length));
        }
        Ed25519Key key = ofPair(pair);
        // The JDK does not expose the public key of a seed, but only that key verifies the seed's signatures.
        byte[] probe = new byte[0];
        if (!key.publicKey.verifies(probe, key.signatureOf(probe))) {
            throw new IllegalArgumentException("The public half of this " + PREFIX + " key does not match its seed");
        }
        return key;
    }

    static Ed25519Key ofPair(byte[] pair) {
        return new Ed25519Key(Arrays.copyOf(pair, BYTES), Arrays.copyOfRange(pair, BYTES, pair.length));
    }

    static Ed25519Key random() {
        try {
            KeyPair pair = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
            byte[] x509 = pair.getPublic().getEncoded();
            return new Ed25519Key(
                    ((EdECPrivateKey) pair.getPrivate()).getBytes().orElseThrow(),
                    Arrays.copyOfRange(x509, x509.length - BYTES, x509.length));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime has no " + ALGORITHM, e);
        }
    }

    @Override
    public String stored() {
        return PREFIX + Bytes.base64(Bytes.concat(seed, publicKey.bytes()));
    }

    @Override
    public String shown() {
        return publicKey.toString();
    }

    @Override
    public String sign(String messageId, long timestampSeconds, byte[] body) {
        return VERSION + Bytes.base64(signatureOf(Bytes.signedPrefix(messageId, timestampSeconds), body));
    }

    /** A signer is made for each call: that is cheap beside the curve arithmetic, and it buffers the whole content. */
    byte[] signatureOf(byte[]... content) {
        try {
            Signature signer = Signature.getInstance(ALGORITHM);
            signer.initSign(KeyFactory.getInstance(ALGORITHM)
                    .generatePrivate(new EdECPrivateKeySpec(NamedParameterSpec.ED25519, seed)));
            for (byte[] part : content) {
                signer.update(part);
            }
            return signer.sign();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime cannot sign with " + ALGORITHM, e);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ed25519Key key && MessageDigest.isEqual(seed, key.seed);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(publicKey.bytes());
    }

    @Override
    public String toString() {
        return PREFIX + "***";
    }
}

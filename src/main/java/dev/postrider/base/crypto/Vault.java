package dev.postrider.base.crypto;

import dev.postrider.base.json.Json;
import dev.postrider.base.settings.Settings;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import org.jspecify.annotations.Nullable;

/** Seals values with AES-256-GCM. A sealed value is the key's fingerprint (4 bytes), a nonce (12) and the ciphertext. */
@Singleton
public final class Vault {
    private static final int NONCE_BYTES = 12;
    private static final int HEADER_BYTES = Integer.BYTES + NONCE_BYTES;
    private static final int TAG_BITS = 128;
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final ThreadLocal<Cipher> CIPHER = ThreadLocal.withInitial(() -> {
        try {
            return Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    });

    private final Map<Integer, SecretKey> keys = new HashMap<>();
    private final int currentFingerprint;

    public Vault(Settings settings) {
        settings.decryptionKeys().forEach(key -> keys.put(fingerprint(key), key));
        currentFingerprint = fingerprint(settings.encryptionKey());
        keys.put(currentFingerprint, settings.encryptionKey());
    }

    public byte[] seal(byte[] plain) {
        byte[] nonce = new byte[NONCE_BYTES];
        RANDOM.nextBytes(nonce);
        byte[] sealed = ByteBuffer.allocate(HEADER_BYTES + plain.length + TAG_BITS / 8)
                .putInt(currentFingerprint)
                .put(nonce)
                .array();
        try {
            cipher(Cipher.ENCRYPT_MODE, sealed).doFinal(plain, 0, plain.length, sealed, HEADER_BYTES);
            return sealed;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Could not encrypt", e);
        }
    }

    public byte[] open(byte[] sealed) {
        try {
            return cipher(Cipher.DECRYPT_MODE, sealed).doFinal(sealed, HEADER_BYTES, sealed.length - HEADER_BYTES);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("A stored secret is damaged", e);
        }
    }

    public byte[] sealJson(Object value) {
        return seal(Json.bytes(value));
    }

    public <T> T openJson(byte[] sealed, Class<T> type) {
        return Json.read(open(sealed), type);
    }

    public <T> Optional<T> openIfSet(byte @Nullable [] sealed, Class<T> type) {
        return Optional.ofNullable(sealed).map(bytes -> openJson(bytes, type));
    }

    public int currentFingerprint() {
        return currentFingerprint;
    }

    public boolean holds(int fingerprint) {
        return keys.containsKey(fingerprint);
    }

    private Cipher cipher(int mode, byte[] sealed) throws GeneralSecurityException {
        SecretKey key = keys.get(ByteBuffer.wrap(sealed).getInt());
        if (key == null) {
            throw new IllegalStateException(
                    "A stored secret is under a key that this node lacks; add it to POSTRIDER_DECRYPTION_KEYS");
        }
        Cipher cipher = CIPHER.get();
        cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, sealed, Integer.BYTES, NONCE_BYTES));
        return cipher;
    }

    private static int fingerprint(SecretKey key) {
        return ByteBuffer.wrap(
                        Tokens.hash("fingerprint of " + Base64.getEncoder().encodeToString(key.getEncoded())))
                .getInt();
    }
}

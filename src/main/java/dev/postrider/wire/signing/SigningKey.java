package dev.postrider.wire.signing;

/** A Standard Webhooks key. Immutable and safe to share between threads. */
public sealed interface SigningKey permits HmacKey, Ed25519Key {

    /**
     * Reads {@code whsec_} (the prefix is optional) and the base64 of 24 to 75 bytes, or {@code whsk_} and the base64
     * of an ed25519 seed followed by its public key.
     *
     * @throws IllegalArgumentException with a message for the user, which never repeats the text
     */
    static SigningKey parse(String text) {
        String key = text.strip();
        if (key.startsWith(Ed25519PublicKey.PREFIX)) {
            throw new IllegalArgumentException("A whpk_ key is public and cannot sign; give the whsk_ key instead");
        }
        return key.startsWith(Ed25519Key.PREFIX) ? Ed25519Key.read(key) : HmacKey.read(key);
    }

    /** Reads what {@link #stored} gave, without the millisecond that it takes to check an ed25519 pair. */
    static SigningKey ofStored(String stored) {
        return stored.startsWith(Ed25519Key.PREFIX)
                ? Ed25519Key.ofPair(Bytes.ofKey(stored, Ed25519Key.PREFIX))
                : HmacKey.read(stored);
    }

    /** A new random HMAC key. */
    static SigningKey generate() {
        return HmacKey.random();
    }

    static SigningKey generateEd25519() {
        return Ed25519Key.random();
    }

    /** The whole secret, as text that {@link #parse} reads back. */
    String stored();

    /** What a receiver verifies with: the shared {@code whsec_} secret, or the public {@code whpk_} key. */
    String shown();

    /** One entry of the signature header: {@code v1,…} for HMAC and {@code v1a,…} for ed25519. */
    String sign(String messageId, long timestampSeconds, byte[] body);
}

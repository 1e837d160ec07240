package dev.postrider.wire.signing;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The signature schemes of well-known senders. */
public enum LegacyPreset {
    GITHUB,
    STRIPE,
    SHOPIFY;

    @JsonValue
    public String wireName() {
        return name().toLowerCase(Locale.ROOT);
    }

    public LegacySignature withSecret(String secret) {
        return switch (this) {
            case GITHUB ->
                new LegacySignature(
                        secret,
                        "X-Hub-Signature-256",
                        "{body}",
                        Encoding.HEX,
                        "sha256={signature}",
                        "X-GitHub-Event",
                        "X-GitHub-Delivery");
            case STRIPE ->
                new LegacySignature(
                        secret,
                        "Stripe-Signature",
                        "{timestamp}.{body}",
                        Encoding.HEX,
                        "t={timestamp},v1={signature}",
                        null,
                        null);
            case SHOPIFY ->
                new LegacySignature(
                        secret,
                        "X-Shopify-Hmac-Sha256",
                        "{body}",
                        Encoding.BASE64,
                        "{signature}",
                        "X-Shopify-Topic",
                        "X-Shopify-Webhook-Id");
        };
    }
}

package dev.postrider.portal.page;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Whether a key or an operator token still works. */
public record Validity(boolean live, Badge badge) {
    public static Validity of(@Nullable Instant revokedAt, @Nullable Instant expiresAt, Instant now) {
        if (revokedAt == null && (expiresAt == null || expiresAt.isAfter(now))) {
            return new Validity(true, new Badge("Active", Badge.Tone.GOOD));
        }
        return new Validity(false, new Badge(revokedAt != null ? "Revoked" : "Expired", Badge.Tone.PLAIN));
    }
}

package dev.postrider.portal.tenant;

import static java.util.stream.Collectors.joining;

import dev.postrider.portal.page.Badge;
import dev.postrider.tenancy.credential.ApiKeyOut;
import dev.postrider.tenancy.credential.Scope;
import java.time.Instant;

public record KeyRow(ApiKeyOut key, boolean live) {
    public static KeyRow of(ApiKeyOut key, Instant now) {
        return new KeyRow(
                key,
                key.revokedAt() == null
                        && (key.expiresAt() == null || key.expiresAt().isAfter(now)));
    }

    public Badge state() {
        return live
                ? new Badge("Active", Badge.Tone.GOOD)
                : new Badge(key.revokedAt() != null ? "Revoked" : "Expired", Badge.Tone.PLAIN);
    }

    public String scopes() {
        return key.scopes().stream().map(Scope::wireName).collect(joining(", "));
    }
}

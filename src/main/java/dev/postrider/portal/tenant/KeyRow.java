package dev.postrider.portal.tenant;

import static java.util.stream.Collectors.joining;

import dev.postrider.portal.page.Validity;
import dev.postrider.tenancy.credential.ApiKeyOut;
import dev.postrider.tenancy.credential.Scope;
import java.time.Instant;

public record KeyRow(ApiKeyOut key, Validity validity) {
    public static KeyRow of(ApiKeyOut key, Instant now) {
        return new KeyRow(key, Validity.of(key.revokedAt(), key.expiresAt(), now));
    }

    public String scopes() {
        return key.scopes().stream().map(Scope::wireName).collect(joining(", "));
    }
}

package dev.postrider.portal.tenant;

import static java.util.stream.Collectors.joining;

import dev.postrider.portal.page.Validity;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.credential.ApiKeyOut;
import dev.postrider.tenancy.credential.Scope;
import java.time.Instant;

/** A key in a list. It is the visitor's own if they are signed in with it. */
public record KeyRow(ApiKeyOut key, Validity validity, boolean own) {
    public static KeyRow of(ApiKeyOut key, Actor visitor, Instant now) {
        return new KeyRow(
                key,
                Validity.of(key.revokedAt(), key.expiresAt(), now),
                key.id().equals(visitor.id()));
    }

    public String scopes() {
        return key.scopes().stream().map(Scope::wireName).collect(joining(", "));
    }
}

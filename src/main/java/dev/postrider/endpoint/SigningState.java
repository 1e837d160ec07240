package dev.postrider.endpoint;

import static java.util.Objects.requireNonNull;

import dev.postrider.base.crypto.Vault;
import java.time.Instant;
import java.util.List;

/**
 * What may be said of an endpoint's keys to someone who may not see them.
 *
 * @param shared whether the current key is a shared secret, and not a key pair
 * @param oldKeysEnd when each old key that still signs will stop, the latest key first
 */
public record SigningState(boolean shared, List<Instant> oldKeysEnd) {
    public static SigningState of(Endpoint endpoint, Vault vault, Instant now) {
        SigningKeys keys = vault.openJson(requireNonNull(endpoint.signingKeys), SigningKeys.class);
        return new SigningState(
                !keys.current().startsWith("whsk_"),
                keys.retiring().stream()
                        .map(SigningKeys.Retiring::until)
                        .filter(now::isBefore)
                        .toList());
    }
}

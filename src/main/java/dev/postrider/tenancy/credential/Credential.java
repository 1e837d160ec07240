package dev.postrider.tenancy.credential;

import dev.postrider.tenancy.access.Principal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a valid token stands for.
 *
 * @param signature set when requests made with it must be signed
 */
public record Credential(
        Principal principal, Instant expiresAt, @Nullable RequestSignature signature) {}

package dev.postrider.endpoint.legacy;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.json.Bodies;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointChanges;
import dev.postrider.endpoint.StoredControls;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.wire.signing.LegacySignature;
import jakarta.inject.Singleton;
import java.util.Optional;

/** An endpoint's legacy signature scheme. Call its methods inside a transaction. */
@Singleton
public final class LegacySignatures {
    private final EndpointChanges changes;
    private final Bodies bodies;
    private final Vault vault;

    LegacySignatures(EndpointChanges changes, Bodies bodies, Vault vault) {
        this.changes = changes;
        this.bodies = bodies;
        this.vault = vault;
    }

    public Optional<LegacySignatureOut> show(Endpoint endpoint) {
        return vault.openIfSet(endpoint.legacySignature, LegacySignature.class).map(LegacySignatureOut::of);
    }

    public LegacySignatureOut set(Caller caller, Endpoint endpoint, LegacySignatureIn in) {
        StoredControls.requireRequests(endpoint);
        LegacySignature scheme = bodies.checked(in).toSignature();
        changes.apply(
                caller,
                endpoint,
                "endpoint.legacy_signature.update",
                () -> endpoint.legacySignature = vault.sealJson(scheme));
        return LegacySignatureOut.of(scheme);
    }

    public void remove(Caller caller, Endpoint endpoint) {
        changes.apply(caller, endpoint, "endpoint.legacy_signature.delete", () -> endpoint.legacySignature = null);
    }
}

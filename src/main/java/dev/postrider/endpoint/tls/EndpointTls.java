package dev.postrider.endpoint.tls;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.text.Unseen;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointChanges;
import dev.postrider.endpoint.StoredControls;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.wire.egress.PastedPem;
import dev.postrider.wire.egress.TlsProfile;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An endpoint's client identity and private CA. Call its methods inside a transaction. */
@Singleton
public final class EndpointTls {
    private final EndpointChanges changes;
    private final Vault vault;

    EndpointTls(EndpointChanges changes, Vault vault) {
        this.changes = changes;
        this.vault = vault;
    }

    /** Describes the client certificate, if there is one. */
    public Optional<MtlsOut> showIdentity(Endpoint endpoint) {
        return vault.openIfSet(endpoint.clientIdentity, String.class)
                .map(pem -> MtlsOut.of(TlsProfile.of(pem, null).clientChain().get(0)));
    }

    /** From PEM text with a certificate, any intermediates and the key. */
    public void setIdentity(Caller caller, Endpoint endpoint, String pem) {
        StoredControls.requireRequests(endpoint);
        String identity = ApiException.parsing("identity", () -> PastedPem.plain(pem));
        ApiException.parsing("identity", () -> TlsProfile.of(identity, null));
        changes.apply(
                caller, endpoint, "endpoint.mtls.update", () -> endpoint.clientIdentity = vault.sealJson(identity));
    }

    public void removeIdentity(Caller caller, Endpoint endpoint) {
        changes.apply(caller, endpoint, "endpoint.mtls.delete", () -> endpoint.clientIdentity = null);
    }

    /** Null or blank goes back to the public authorities. */
    public void setCa(Caller caller, Endpoint endpoint, @Nullable String pem) {
        String cert = pem == null || Unseen.trim(pem).isEmpty()
                ? null
                : ApiException.parsing("cert", () -> PastedPem.plain(pem));
        if (cert != null) {
            StoredControls.requireRequests(endpoint);
            // The column is not sealed, and anyone who may see the endpoint can read it.
            if (cert.contains("PRIVATE KEY-----")) {
                throw ApiException.invalidField("cert", "must not contain a private key");
            }
            ApiException.parsing("cert", () -> TlsProfile.of(null, cert));
        }
        changes.apply(caller, endpoint, "endpoint.ca.update", () -> endpoint.caCertificate = cert);
    }
}

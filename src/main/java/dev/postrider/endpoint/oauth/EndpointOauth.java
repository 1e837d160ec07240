package dev.postrider.endpoint.oauth;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.json.Bodies;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointChanges;
import dev.postrider.endpoint.SecretReads;
import dev.postrider.endpoint.StoredControls;
import dev.postrider.endpoint.UrlPolicy;
import dev.postrider.tenancy.access.Caller;
import jakarta.inject.Singleton;
import java.util.Optional;

/** An endpoint's OAuth settings. Call its methods inside a transaction. */
@Singleton
public final class EndpointOauth {
    private final EndpointChanges changes;
    private final UrlPolicy urls;
    private final Bodies bodies;
    private final Vault vault;
    private final SecretReads secretReads;

    EndpointOauth(EndpointChanges changes, UrlPolicy urls, Bodies bodies, Vault vault, SecretReads secretReads) {
        this.changes = changes;
        this.urls = urls;
        this.bodies = bodies;
        this.vault = vault;
        this.secretReads = secretReads;
    }

    public Optional<OauthOut> show(Caller caller, Endpoint endpoint) {
        return settingsOf(endpoint).map(settings -> {
            boolean present = OauthOut.of(settings, true).showsSecrets();
            return OauthOut.of(
                    settings, secretReads.allow(caller, endpoint.subject(), SecretReads.Kind.OAUTH, present));
        });
    }

    public Optional<OauthOut> showWithoutSecrets(Endpoint endpoint) {
        return settingsOf(endpoint).map(settings -> OauthOut.of(settings, false));
    }

    public void set(Caller caller, Endpoint endpoint, OauthIn given) {
        StoredControls.requireRequests(endpoint);
        OauthIn in = bodies.checked(given).withPlainKey();
        in.check(urls);
        changes.apply(
                caller, endpoint, "endpoint.oauth.update", () -> endpoint.oauth = vault.sealJson(StoredOauth.of(in)));
    }

    public void remove(Caller caller, Endpoint endpoint) {
        changes.apply(caller, endpoint, "endpoint.oauth.delete", () -> endpoint.oauth = null);
    }

    private Optional<OauthIn> settingsOf(Endpoint endpoint) {
        return vault.openIfSet(endpoint.oauth, StoredOauth.class).map(StoredOauth::settings);
    }
}

package dev.postrider.wire.egress;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint's own TLS settings. Only equal profiles share connections. Making one takes milliseconds, so keep it
 * with the endpoint.
 */
public final class TlsProfile {
    private final @Nullable ClientIdentity identity;
    private final List<X509Certificate> chain;
    private final List<X509Certificate> authorities;

    /** Trusted besides its own, if any. */
    private final @Nullable TrustedAuthorities common;

    private final int hash;
    private final TlsClient client;

    private TlsProfile(
            @Nullable ClientIdentity identity, List<X509Certificate> authorities, @Nullable TrustedAuthorities common) {
        this.identity = identity;
        // The chain stands for the key too, which has been shown to match it.
        this.chain = identity == null ? List.of() : identity.chain();
        this.authorities = authorities;
        this.common = common;
        this.hash = Objects.hash(chain, authorities);
        this.client = new TlsClient(identity, trust(authorities, common));
    }

    private static ReceiverTrust trust(List<X509Certificate> own, @Nullable TrustedAuthorities common) {
        if (common == null) {
            return ReceiverTrust.of(own);
        }
        return own.isEmpty() ? common.trust() : ReceiverTrust.of(own).or(common.trust());
    }

    /**
     * Reads a profile from PEM text.
     *
     * @param identityPem a client certificate, any intermediates and its unencrypted key, in any order
     * @param caPem the certificates to trust instead of the public authorities
     * @throws IllegalArgumentException with a message for the user, which never repeats the text
     */
    public static TlsProfile of(@Nullable String identityPem, @Nullable String caPem) {
        return of(identityPem, caPem, TrustedAuthorities.system());
    }

    /** The same, with the authorities that count if it has no CA. */
    public static TlsProfile of(@Nullable String identityPem, @Nullable String caPem, TrustedAuthorities common) {
        if (identityPem == null && caPem == null) {
            throw new IllegalArgumentException("Give a client identity, a CA or both");
        }
        return new TlsProfile(
                identityPem == null ? null : new ClientIdentity(new Pem("client identity", identityPem)),
                caPem == null ? List.of() : new Pem("CA", caPem).certificates(),
                caPem == null ? common : null);
    }

    /** The same profile for another server, whose certificate may as well be a public one. */
    public TlsProfile alsoTrusting(TrustedAuthorities others) {
        return others.equals(common) ? this : new TlsProfile(identity, authorities, others);
    }

    /** The client certificate and then its issuers; empty without an identity. */
    public List<X509Certificate> clientChain() {
        return chain;
    }

    TlsClient client() {
        return client;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TlsProfile profile
                && chain.equals(profile.chain)
                && authorities.equals(profile.authorities)
                && Objects.equals(common, profile.common);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return "TlsProfile[clientCertificate=%s, privateCa=%s]".formatted(!chain.isEmpty(), !authorities.isEmpty());
    }
}

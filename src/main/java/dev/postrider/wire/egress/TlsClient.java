package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.StandardConstants;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Starts TLS connections under one identity and one set of authorities. Sessions resume only within it. */
final class TlsClient {
    /** The JDK holds them softly, so they give way before the heap runs out. */
    private static final int MAX_CACHED_SESSIONS = 1024;

    private static final ReceiverTrust PUBLIC_AUTHORITIES = trusting(List.of());

    private final SSLContext context;

    /** With no authorities given, those of the Java runtime are trusted. */
    TlsClient(@Nullable ClientIdentity identity, List<X509Certificate> authorities) {
        try {
            context = SSLContext.getInstance("TLS");
            context.init(
                    identity == null ? new KeyManager[0] : new KeyManager[] {identity},
                    new TrustManager[] {authorities.isEmpty() ? PUBLIC_AUTHORITIES : trusting(authorities)},
                    new TicketCounter());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime cannot set up TLS", e);
        }
        context.getClientSessionContext().setSessionCacheSize(MAX_CACHED_SESSIONS);
    }

    static List<X509Certificate> publicAuthorities() {
        return List.of(PUBLIC_AUTHORITIES.getAcceptedIssuers());
    }

    SSLEngine engineFor(Target target) {
        String name = target.certificateName();
        SSLEngine engine = context.createSSLEngine(name, target.port());
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        if (target.literalAddress() == null) {
            try {
                parameters.setServerNames(List.of(new SNIHostName(name)));
            } catch (IllegalArgumentException underscore) {
                // The JDK neither announces nor matches such a name, so ReceiverTrust does the matching.
                parameters.setServerNames(
                        List.of(new SNIServerName(StandardConstants.SNI_HOST_NAME, name.getBytes(US_ASCII)) {}));
                parameters.setEndpointIdentificationAlgorithm(null);
            }
        }
        engine.setSSLParameters(parameters);
        return engine;
    }

    private static ReceiverTrust trusting(List<X509Certificate> authorities) {
        try {
            KeyStore store = null;
            if (!authorities.isEmpty()) {
                store = KeyStore.getInstance("PKCS12");
                store.load(null, null);
                for (X509Certificate authority : authorities) {
                    store.setCertificateEntry("ca-" + store.size(), authority);
                }
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
            factory.init(store);
            return new ReceiverTrust((X509ExtendedTrustManager) factory.getTrustManagers()[0]);
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("The trusted authorities could not be loaded", e);
        }
    }
}

package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.GeneralSecurityException;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.StandardConstants;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** Starts TLS connections under one identity and one set of authorities. Sessions resume only within it. */
final class TlsClient {
    /** The JDK holds them softly, so they give way before the heap runs out. */
    private static final int MAX_CACHED_SESSIONS = 1024;

    private final SSLContext context;

    TlsClient(@Nullable ClientIdentity identity, ReceiverTrust trust) {
        try {
            context = SSLContext.getInstance("TLS");
            context.init(
                    identity == null ? new KeyManager[0] : new KeyManager[] {identity},
                    new TrustManager[] {trust},
                    new TicketCounter());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime cannot set up TLS", e);
        }
        context.getClientSessionContext().setSessionCacheSize(MAX_CACHED_SESSIONS);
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
}

package dev.postrider.wire.egress;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Leaves the verdict on a receiver's certificate to the JDK, and says in plain words why it was refused. */
final class ReceiverTrust extends X509ExtendedTrustManager {
    private static final int DNS_NAME = 2;
    private static final String WRONG_NAME = "is for a different name. Use a certificate that lists this host.";

    /** The message completes the sentence "The certificate of HOST". */
    static final class Rejected extends CertificateException {
        private static final long serialVersionUID = 1;

        Rejected(String reason, @Nullable Throwable cause) {
            super(reason, cause);
        }
    }

    /** A certificate must satisfy one of them. */
    private final List<X509ExtendedTrustManager> managers;

    private ReceiverTrust(List<X509ExtendedTrustManager> managers) {
        this.managers = managers;
    }

    static ReceiverTrust ofRuntime() {
        return of(List.of());
    }

    /** With no authorities given, those of the Java runtime are trusted. */
    static ReceiverTrust of(List<X509Certificate> authorities) {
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
            return new ReceiverTrust(List.of((X509ExtendedTrustManager) factory.getTrustManagers()[0]));
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("The trusted authorities could not be loaded", e);
        }
    }

    /** Copies nothing, so a long list of authorities takes its memory once for all endpoints. */
    ReceiverTrust or(ReceiverTrust other) {
        return new ReceiverTrust(
                Stream.concat(managers.stream(), other.managers.stream()).toList());
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
            throws CertificateException {
        if (CertificateCost.isExcessive(chain)) {
            throw new Rejected("has, with its issuers, too many names, extensions or policy mappings.", null);
        }
        verify(chain, authType, engine);
        boolean jdkCheckedName = engine.getSSLParameters().getEndpointIdentificationAlgorithm() != null;
        if (!jdkCheckedName && !lists(chain[0], engine.getPeerHost())) {
            throw new Rejected(WRONG_NAME, null);
        }
    }

    private void verify(X509Certificate[] chain, String authType, SSLEngine engine) throws Rejected {
        CertificateException refusal = null;
        for (X509ExtendedTrustManager jdk : managers) {
            try {
                jdk.checkServerTrusted(chain, authType, engine);
                return;
            } catch (CertificateException e) {
                if (knowsIssuer(jdk, chain, authType)) {
                    throw new Rejected(
                            e.getCause() == null ? WRONG_NAME : "uses an algorithm that is not accepted.", e);
                }
                refusal = e;
            }
        }
        throw new Rejected(reasonForDistrust(chain), refusal);
    }

    /** Without the engine, the JDK skips the name and the algorithms of this connection. */
    private static boolean knowsIssuer(X509ExtendedTrustManager jdk, X509Certificate[] chain, String authType) {
        try {
            jdk.checkServerTrusted(chain, authType);
            return true;
        } catch (CertificateException e) {
            return false;
        }
    }

    private static String reasonForDistrust(X509Certificate[] chain) {
        // The system clock, because that is what the JDK judged by.
        Instant now = Instant.now();
        for (X509Certificate certificate : chain) {
            String whose = certificate.equals(chain[0]) ? "" : "depends on an issuer's certificate that ";
            Instant start = certificate.getNotBefore().toInstant();
            Instant end = certificate.getNotAfter().toInstant();
            if (now.isAfter(end)) {
                return whose + "expired at " + end + ". Renew it.";
            }
            if (now.isBefore(start)) {
                return whose + "is not valid until " + start + ".";
            }
        }
        return chain[0].getSubjectX500Principal().equals(chain[0].getIssuerX500Principal())
                ? "is self-signed. Use one from a public authority, or set it as the endpoint's CA."
                : "is not from a trusted authority. Serve its intermediate certificates too, or set the endpoint's CA.";
    }

    private static boolean lists(X509Certificate certificate, String host) throws CertificateException {
        Collection<List<?>> names = certificate.getSubjectAlternativeNames();
        int dot = host.indexOf('.');
        // A wildcard stands for one whole label, and never for one straight under a top-level domain.
        String wildcard = dot < host.lastIndexOf('.') ? "*" + host.substring(dot) : host;
        return names != null
                && names.stream()
                        .filter(entry -> entry.get(0).equals(DNS_NAME))
                        .map(entry -> entry.get(1).toString())
                        .anyMatch(name -> name.equalsIgnoreCase(host) || name.equalsIgnoreCase(wildcard));
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return managers.stream()
                .flatMap(jdk -> Stream.of(jdk.getAcceptedIssuers()))
                .toArray(X509Certificate[]::new);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        throw unsupported();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket)
            throws CertificateException {
        throw unsupported();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        throw unsupported();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket)
            throws CertificateException {
        throw unsupported();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
            throws CertificateException {
        throw unsupported();
    }

    private static CertificateException unsupported() {
        return new CertificateException("Only a server that is reached through an SSLEngine can be trusted");
    }
}

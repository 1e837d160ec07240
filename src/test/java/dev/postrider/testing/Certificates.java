package dev.postrider.testing;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Makes authorities and certificates on the spot, so that none expires in the repository. */
public final class Certificates {
    private static final AtomicLong SERIAL = new AtomicLong();
    private static final Duration DAY = Duration.ofDays(1);

    private Certificates() {}

    /** A key pair and its chain: the certificate, then its issuers up to the root. */
    public record Issued(KeyPair keys, List<X509Certificate> chain) {
        /** A certificate from this authority for these host names or addresses, good for a server or a client. */
        public Issued issue(String... names) {
            return issue(newKeys("EC"), names);
        }

        public Issued issue(KeyPair subjectKeys, String... names) {
            return create(this, subjectKeys, Instant.now().plus(DAY), names);
        }

        public Issued issueExpired(String... names) {
            return create(this, newKeys("EC"), Instant.now().minus(DAY), names);
        }

        public Issued intermediate() {
            return issue();
        }

        public X509Certificate certificate() {
            return chain.get(0);
        }

        public String certificatePem() {
            try {
                return pem("CERTIFICATE", certificate().getEncoded());
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException(e);
            }
        }

        /** In PKCS#8. */
        public String keyPem() {
            return pem("PRIVATE KEY", keys.getPrivate().getEncoded());
        }

        public String identityPem() {
            return certificatePem() + keyPem();
        }

        /** For a server that presents this chain, and accepts client certificates from the given authorities. */
        public SSLContext serverContext(Issued... clientAuthorities) {

            try {
                char[] password = "test".toCharArray();
                // Its key protection is far quicker than that of PKCS12.
                KeyStore identity = KeyStore.getInstance("JKS");
                identity.load(null, null);
                identity.setKeyEntry("server", keys.getPrivate(), password, chain.toArray(X509Certificate[]::new));
                KeyManagerFactory keyManagers = KeyManagerFactory.getInstance("SunX509");
                keyManagers.init(identity, password);

                KeyStore trusted = KeyStore.getInstance("JKS");
                trusted.load(null, null);
                for (Issued authority : clientAuthorities) {
                    trusted.setCertificateEntry("ca-" + trusted.size(), authority.certificate());
                }
                TrustManagerFactory trustManagers = TrustManagerFactory.getInstance("PKIX");
                trustManagers.init(trusted);

                SSLContext context = SSLContext.getInstance("TLS");
                context.init(keyManagers.getKeyManagers(), trustManagers.getTrustManagers(), null);
                return context;
            } catch (GeneralSecurityException | IOException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    public static Issued authority() {
        return selfSigned();
    }

    public static Issued selfSigned(String... names) {
        return create(null, newKeys("EC"), Instant.now().plus(DAY), names);
    }

    /** Valid on any date, for data that is committed. */
    public static Issued selfSignedForGood(String... names) {
        return create(null, newKeys("EC"), Instant.EPOCH, Instant.parse("9999-01-01T00:00:00Z"), names);
    }

    /** The algorithm is EC, RSA, RSASSA-PSS, Ed25519 or Ed448. */
    public static KeyPair newKeys(String algorithm) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
            if (!algorithm.startsWith("Ed")) {
                generator.initialize(algorithm.startsWith("RSA") ? 2048 : 256);
            }
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public static String pem(String label, byte[] der) {
        String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
        return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
    }

    private static Issued create(Issued issuer, KeyPair keys, Instant expiry, String... names) {
        return create(issuer, keys, expiry.minus(DAY.multipliedBy(2)), expiry, names);
    }

    /** With no issuer it signs itself, and with no names it is an authority. */
    private static Issued create(Issued issuer, KeyPair keys, Instant start, Instant expiry, String... names) {
        long serial = SERIAL.incrementAndGet();
        X500Principal subject = new X500Principal("CN=Test " + serial);
        var builder = new JcaX509v3CertificateBuilder(
                issuer == null ? subject : issuer.certificate().getSubjectX500Principal(),
                BigInteger.valueOf(serial),
                Date.from(start),
                Date.from(expiry),
                subject,
                keys.getPublic());
        try {
            builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(names.length == 0));
            if (names.length > 0) {
                GeneralName[] alternatives =
                        Stream.of(names).map(Certificates::name).toArray(GeneralName[]::new);
                builder.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(alternatives));
            }
            var signer = new JcaContentSignerBuilder("SHA256withECDSA")
                    .build((issuer == null ? keys : issuer.keys()).getPrivate());
            List<X509Certificate> chain = new ArrayList<>(issuer == null ? List.of() : issuer.chain());
            chain.add(0, new JcaX509CertificateConverter().getCertificate(builder.build(signer)));
            return new Issued(keys, List.copyOf(chain));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (GeneralSecurityException | OperatorCreationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static GeneralName name(String name) {
        boolean address = NetUtil.isValidIpV4Address(name) || NetUtil.isValidIpV6Address(name);
        return new GeneralName(address ? GeneralName.iPAddress : GeneralName.dNSName, name);
    }
}

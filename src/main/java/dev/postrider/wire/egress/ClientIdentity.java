package dev.postrider.wire.egress;

import static java.util.Objects.requireNonNullElse;

import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/**
 * A client certificate and its key. Unlike the JDK's key managers, it offers the certificate whichever issuers the
 * receiver lists, as curl does, since that list is often incomplete.
 */
final class ClientIdentity extends X509ExtendedKeyManager {
    private static final String ALIAS = "client";

    private final PrivateKey key;
    private final List<X509Certificate> chain = new ArrayList<>();

    ClientIdentity(Pem pem) {
        List<X509Certificate> unused = new ArrayList<>(pem.certificates());
        key = pem.privateKey();
        byte[] proof;
        try {
            Signature signature = newSignature();
            signature.initSign(key);
            signature.update((byte) 1);
            proof = signature.sign();
        } catch (GeneralSecurityException | ArithmeticException e) {
            throw pem.invalid("has a private key that cannot sign; an EC key must be on P-256, P-384 or P-521");
        }
        Optional<X509Certificate> next = unused.stream()
                .filter(certificate -> verifies(certificate, proof))
                .findFirst();
        if (next.isEmpty()) {
            throw pem.invalid("has a private key that does not match its certificate");
        }
        // TLS wants each certificate to be followed by its issuer's.
        while (next.isPresent()) {
            X509Certificate certificate = next.get();
            chain.add(certificate);
            unused.removeIf(certificate::equals);
            next = unused.stream()
                    .filter(issuer -> issuer.getSubjectX500Principal().equals(certificate.getIssuerX500Principal()))
                    .findFirst();
        }
    }

    List<X509Certificate> chain() {
        return List.copyOf(chain);
    }

    private Signature newSignature() throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        if (key instanceof RSAKey rsa && key.getAlgorithm().equals("RSASSA-PSS")) {
            signature.setParameter(requireNonNullElse(
                    rsa.getParams(), new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1)));
        }
        return signature;
    }

    private boolean verifies(X509Certificate certificate, byte[] proof) {
        try {
            Signature signature = newSignature();
            signature.initVerify(certificate.getPublicKey());
            signature.update((byte) 1);
            return signature.verify(proof);
        } catch (GeneralSecurityException | ArithmeticException anotherKindOfKey) {
            return false;
        }
    }

    @Override
    public @Nullable String chooseEngineClientAlias(String[] keyTypes, Principal[] issuers, SSLEngine engine) {
        return aliasFor(keyTypes);
    }

    @Override
    public @Nullable String chooseClientAlias(String[] keyTypes, Principal[] issuers, Socket socket) {
        return aliasFor(keyTypes);
    }

    @Override
    public String[] getClientAliases(String keyType, Principal[] issuers) {
        return aliasFor(keyType) == null ? new String[0] : new String[] {ALIAS};
    }

    @Override
    public X509Certificate[] getCertificateChain(String alias) {
        return chain.toArray(X509Certificate[]::new);
    }

    @Override
    public PrivateKey getPrivateKey(String alias) {
        return key;
    }

    @Override
    public String[] getServerAliases(String keyType, Principal[] issuers) {
        return new String[0];
    }

    @Override
    public @Nullable String chooseServerAlias(String keyType, Principal[] issuers, Socket socket) {
        return null;
    }

    private @Nullable String aliasFor(String... keyTypes) {
        return Arrays.asList(keyTypes).contains(key.getAlgorithm()) ? ALIAS : null;
    }
}

package dev.postrider.wire.egress;

import static java.util.stream.Collectors.joining;

import dev.postrider.wire.vertx.VertxInternals;
import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The certificates and key in a piece of PEM text. Errors name the text's purpose and never quote it. */
public final class Pem {
    static final int MAX_LENGTH = 65_536;
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----(.*?)-----END \\1-----", Pattern.DOTALL);

    record Block(String label, String content) {
        byte[] der() {
            return Base64.getDecoder().decode(content.replaceAll("\\s", ""));
        }
    }

    private final String purpose;
    private final List<Block> blocks = new ArrayList<>();

    public Pem(String purpose, String text) {
        this(purpose, text, MAX_LENGTH);
    }

    Pem(String purpose, String text, int maxLength) {
        this.purpose = purpose;
        if (text.length() > maxLength) {
            throw invalid("must be at most " + maxLength + " characters long");
        }
        Matcher block = BLOCK.matcher(text);
        for (int at = text.indexOf("-----BEGIN "); at >= 0; at = text.indexOf("-----BEGIN ", block.end())) {
            if (!block.region(at, text.length()).lookingAt()) {
                throw invalid("has a BEGIN line without its END line");
            }
            blocks.add(new Block(block.group(1), block.group(2)));
        }
    }

    List<Block> blocks() {
        return blocks;
    }

    /** At least one, in the order written. */
    List<X509Certificate> certificates() {
        List<X509Certificate> certificates = blocks.stream()
                .filter(block -> block.label().equals("CERTIFICATE"))
                .map(this::certificate)
                .toList();
        if (certificates.isEmpty()) {
            throw invalid("must contain a certificate in PEM form (BEGIN CERTIFICATE)" + butHas());
        }
        return certificates;
    }

    public PrivateKey privateKey() {
        List<Block> keys = blocks.stream()
                .filter(block -> block.label().endsWith("PRIVATE KEY"))
                .toList();
        if (keys.size() != 1) {
            throw invalid("must contain exactly one private key in PEM form (BEGIN PRIVATE KEY)" + butHas());
        }
        Block key = keys.get(0);
        if (key.label().startsWith("ENCRYPTED") || key.content().contains("Proc-Type:")) {
            throw invalid("has a key that is protected by a passphrase; give it unencrypted");
        }
        if (key.label().startsWith("OPENSSH")) {
            throw invalid("has a key in OpenSSH's form; convert a copy with: ssh-keygen -p -m PKCS8 -f FILE");
        }
        try {
            return switch (key.label()) {
                case "RSA PRIVATE KEY" ->
                    KeyFactory.getInstance("RSA").generatePrivate(VertxInternals.rsaKeySpec(key.der()));
                case "EC PRIVATE KEY" ->
                    KeyFactory.getInstance("EC").generatePrivate(VertxInternals.ecKeySpec(key.der()));
                default -> pkcs8(key.der());
            };
        } catch (GeneralSecurityException | RuntimeException e) {
            throw invalid(
                    "has a private key that cannot be read; use an RSA key with two primes, an EdDSA key, or an EC key on P-256, P-384 or P-521, as openssl pkey writes it");
        }
    }

    IllegalArgumentException invalid(String problem) {
        return new IllegalArgumentException("The " + purpose + " " + problem);
    }

    /** A request or a public key is easily taken for a certificate. */
    private String butHas() {
        return blocks.isEmpty()
                ? ""
                : blocks.stream().map(Block::label).limit(8).collect(joining(", ", ", but has: ", ""));
    }

    private X509Certificate certificate(Block block) {
        try {
            return (X509Certificate)
                    CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(block.der()));
        } catch (CertificateException | RuntimeException | StackOverflowError e) {
            // The JDK follows nested values of indefinite length by recursion, without a limit.
            throw invalid("has a certificate that cannot be read");
        }
    }

    private static PrivateKey pkcs8(byte[] der) throws GeneralSecurityException {
        InvalidKeySpecException refused = new InvalidKeySpecException();
        for (String algorithm : List.of("RSA", "EC", "EdDSA", "RSASSA-PSS")) {
            try {
                return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(der));
            } catch (InvalidKeySpecException e) {
                refused.addSuppressed(e);
            }
        }
        throw refused;
    }
}

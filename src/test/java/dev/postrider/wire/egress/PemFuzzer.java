package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Certificates;
import java.io.IOException;
import java.security.KeyPair;
import java.security.cert.CertificateEncodingException;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;

/** PEM is read, or refused in our own words. The input is tried as text, and as damage to real keys and certificates. */
public final class PemFuzzer {
    private static final Certificates.Issued AUTHORITY = Certificates.selfSignedForGood();
    private static final List<Certificates.Issued> SAMPLES = Stream.of("EC", "RSA", "Ed25519")
            .map(algorithm -> AUTHORITY.issue(Certificates.newKeys(algorithm), "example.com"))
            .toList();

    private PemFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws CertificateEncodingException, IOException {
        check(new String(input, UTF_8));
        try {
            check(PastedPem.plain(new String(input, UTF_8)));
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageContaining("rejected");
        }
        if (input.length == 0) {
            return;
        }
        int choice = Byte.toUnsignedInt(input[0]);
        Certificates.Issued sample = SAMPLES.get(choice % SAMPLES.size());
        KeyPair keys = sample.keys();
        byte[] key = keys.getPrivate().getEncoded();
        check(
                switch (choice / SAMPLES.size() % 3) {
                    case 0 -> damaged("CERTIFICATE", sample.certificate().getEncoded(), input) + sample.keyPem();
                    case 1 -> sample.certificatePem() + damaged("PRIVATE KEY", key, input);
                    default ->
                        sample.certificatePem()
                                + damaged(
                                        keys.getPrivate().getAlgorithm() + " PRIVATE KEY",
                                        PrivateKeyInfo.getInstance(key)
                                                .parsePrivateKey()
                                                .toASN1Primitive()
                                                .getEncoded(),
                                        input);
                });
    }

    /** After its first byte, each three of the input are a position and what to write there. */
    private static String damaged(String label, byte[] original, byte[] input) {
        byte[] der = original.clone();
        for (int i = 1; i + 2 < input.length; i += 3) {
            der[(Byte.toUnsignedInt(input[i]) + 256 * (input[i + 1] & 7)) % der.length] = input[i + 2];
        }
        return Certificates.pem(label, der);
    }

    private static void check(String pem) {
        try {
            assertThat(TlsProfile.of(pem, null).clientChain()).isNotEmpty();
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageStartingWith("The client identity ");
        }
        try {
            assertThat(TlsProfile.of(null, pem).clientChain()).isEmpty();
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageStartingWith("The CA ");
        }
    }
}

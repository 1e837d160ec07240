package dev.postrider.wire.egress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.postrider.testing.Certificates;
import dev.postrider.testing.Certificates.Issued;
import java.io.IOException;
import java.security.interfaces.ECPrivateKey;
import java.util.stream.Stream;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class TlsProfileTest {
    private static final Issued CA = Certificates.authority();
    private static final Issued EC = CA.issue("client.test");
    private static final Issued RSA = CA.issue(Certificates.newKeys("RSA"), "client.test");

    @Test
    void readsAPkcs1Key() throws IOException {
        byte[] pkcs1 = PrivateKeyInfo.getInstance(RSA.keys().getPrivate().getEncoded())
                .parsePrivateKey()
                .toASN1Primitive()
                .getEncoded();

        assertThat(TlsProfile.of(Certificates.pem("RSA PRIVATE KEY", pkcs1) + RSA.certificatePem(), null))
                .isEqualTo(TlsProfile.of(RSA.identityPem(), null));
    }

    @Test
    void readsAnEcKeyAsOpenSslWritesIt() throws IOException {
        var curve = SECObjectIdentifiers.secp256r1;
        var sec1 = new org.bouncycastle.asn1.sec.ECPrivateKey(
                256, ((ECPrivateKey) EC.keys().getPrivate()).getS(), curve);
        String key = Certificates.pem("EC PARAMETERS", curve.getEncoded())
                + Certificates.pem("EC PRIVATE KEY", sec1.getEncoded());

        assertThat(TlsProfile.of(key + EC.certificatePem(), null)).isEqualTo(TlsProfile.of(EC.identityPem(), null));
    }

    @Test
    void isEqualByContentAndNotByLayout() {
        TlsProfile profile = TlsProfile.of(EC.identityPem(), CA.certificatePem());
        String untidy = ("Bag Attributes\n" + EC.keyPem() + "\n" + EC.certificatePem()).replace("\n", "\r\n");

        assertThat(TlsProfile.of(untidy, " " + CA.certificatePem()))
                .isEqualTo(profile)
                .hasSameHashCodeAs(profile);
        assertThat(profile)
                .isNotEqualTo(TlsProfile.of(EC.identityPem(), null))
                .isNotEqualTo(TlsProfile.of(null, CA.certificatePem()))
                .isNotEqualTo(TlsProfile.of(RSA.identityPem(), CA.certificatePem()));
    }

    static Stream<Arguments> unusable() {
        String certificate = EC.certificatePem();
        return Stream.of(
                Arguments.of("Give a client identity", null, null),
                Arguments.of("identity must contain a certificate", EC.keyPem(), null),
                Arguments.of("exactly one private key", certificate, null),
                Arguments.of("exactly one private key", EC.identityPem() + RSA.keyPem(), null),
                Arguments.of("does not match", certificate + CA.keyPem(), null),
                Arguments.of("does not match", certificate + RSA.keyPem(), null),
                Arguments.of("passphrase", certificate + EC.keyPem().replace("PRIVATE", "ENCRYPTED PRIVATE"), null),
                Arguments.of(
                        "key that cannot be read", certificate + Certificates.pem("PRIVATE KEY", new byte[9]), null),
                Arguments.of(
                        "key that cannot be read", certificate + EC.keyPem().replace("PRIVATE", "RSA PRIVATE"), null),
                Arguments.of("without its END line", EC.keyPem() + certificate.substring(0, 200), null),
                Arguments.of("CA must contain a certificate", null, "text"),
                Arguments.of("CA has a certificate that cannot be read", null, certificate.replace("MII", "!")),
                Arguments.of("at most 65536", null, certificate.repeat(200)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("unusable")
    void saysWhatIsWrong(String reason, String identity, String ca) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TlsProfile.of(identity, ca))
                .withMessageContaining(reason)
                .withNoCause();
    }
}

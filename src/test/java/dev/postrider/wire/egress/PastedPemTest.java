package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.postrider.base.json.Json;
import dev.postrider.testing.Certificates;
import dev.postrider.testing.Certificates.Issued;
import java.io.ByteArrayOutputStream;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PastedPemTest {
    private static final Issued CA = Certificates.authority();
    private static final Issued CLIENT = CA.issue("client.test");
    private static final String PEM = CLIENT.identityPem();

    /** The uses as OpenSSL 3 appends them for {@code -addtrust serverAuth} and {@code -addreject serverAuth}. */
    private static final String TRUSTED = "300c300a06082b06010505070301";

    private static final String REJECTED = "300ca00a06082b06010505070301";

    static Stream<String> mangled() {
        return Stream.of(
                "KEY=\"" + PEM.replace("\n", "\\n") + "\"",
                PEM.replace("\n", "\\r\\n"),
                Json.write(Json.write(PEM)),
                Json.write(PEM).replace("/", "\\/").replace("+", "\\u002B").replace("=", "\\u003d"),
                PEM.replace("\n", "\\n\\\n"),
                PEM.replace("\n", "\u200b\n\u00a0\u00a0").replace(" ", "\u00a0"),
                PEM.replace("\n", "\u2028"),
                PEM.replace("-----", "—–"),
                PEM.replace("\n", "\n> "),
                ("subject=CN = BACK-END CA-1\n" + PEM).replace("\n", "\\n"),
                "KEY=\"" + Base64.getEncoder().encodeToString(PEM.getBytes(UTF_8)) + "\"",
                Base64.getMimeEncoder().encodeToString(PEM.getBytes(UTF_8)));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("mangled")
    void mendsWhatWasDoneOnTheWay(String text) {
        assertThat(PastedPem.plain(text)).isEqualTo(PEM);
    }

    @Test
    void leavesAloneWhatReadsAsItIsOrIsCutShort() {
        String commented = "subject=CN = Zoë\\, Ltd\r\n" + PEM.replace("\n", "\r\n  ");
        String cut = (PEM + CA.certificatePem().substring(0, 100)).replace("\n", "\\n");

        assertThat(PastedPem.plain(commented)).isEqualTo(commented);
        assertThat(PastedPem.plain(cut)).isEqualTo(cut);
    }

    @Test
    void takesTheOtherFormsOfCertificates() throws GeneralSecurityException {
        byte[] bundle = CertificateFactory.getInstance("X.509")
                .generateCertPath(CLIENT.chain())
                .getEncoded("PKCS7");

        assertThat(PastedPem.plain(trusted(TRUSTED))).isEqualTo(CA.certificatePem());
        assertThat(PastedPem.plain(CA.certificatePem().replace("CERTIFICATE", "X509 CERTIFICATE")))
                .isEqualTo(CA.certificatePem());
        assertThat(PastedPem.plain(Certificates.pem("PKCS7", bundle)))
                .contains(CA.certificatePem(), CLIENT.certificatePem());
    }

    @Test
    void neverTrustsWhatIsMarkedAsRejected() {
        for (String uses : new String[] {REJECTED, "3018" + TRUSTED.substring(4) + REJECTED.substring(4)}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> PastedPem.plain(trusted(uses)))
                    .withMessageContaining("rejected");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"CERTIFICATE", "TRUSTED CERTIFICATE", "PKCS7"})
    void refusesACertificateOnWhichTheJdkThrows(String label) {
        for (Unreadable certificate : Unreadable.values()) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> TlsProfile.of(null, PastedPem.plain(Certificates.pem(label, certificate.der()))))
                    .withMessage("The CA has a certificate that cannot be read");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"PRIVATE KEY", "RSA PRIVATE KEY", "EC PRIVATE KEY"})
    void refusesADeeplyNestedKey(String label) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Pem("key", Certificates.pem(label, Unreadable.NESTED.der())).privateKey())
                .withMessageStartingWith("The key has a private key that cannot be read");
    }

    @Test
    void namesWhatWasGivenInstead() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TlsProfile.of(null, Certificates.pem("CERTIFICATE REQUEST", new byte[9])))
                .withMessageEndingWith("but has: CERTIFICATE REQUEST");
    }

    private static String trusted(String uses) throws GeneralSecurityException {
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.writeBytes(CA.certificate().getEncoded());
        der.writeBytes(HexFormat.of().parseHex(uses));
        return Certificates.pem("TRUSTED CERTIFICATE", der.toByteArray());
    }
}

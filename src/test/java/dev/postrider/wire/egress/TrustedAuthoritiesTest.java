package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.postrider.testing.Certificates;
import dev.postrider.testing.Certificates.Issued;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrustedAuthoritiesTest extends EgressFixture {
    private static final Issued COMPANY = Certificates.authority();
    private static final Issued OWN = Certificates.authority();
    private static final List<X509Certificate> PUBLIC =
            List.of(TrustedAuthorities.system().trust().getAcceptedIssuers());

    @TempDir
    Path folder;

    @Test
    void theFileAddsToTheSystemsAuthorities() throws IOException {
        String url = serve(COMPANY.issue("receiver.test"));
        assertThat(failed(send(url), Failure.TLS)).contains("not from a trusted authority");

        trustTheCompany();

        answered(send(url), 200);
        assertThat(failed(send(serve(COMPANY.issue("other.test"))), Failure.TLS))
                .contains("different name");
        failed(send(serve(OWN.issue("receiver.test"))), Failure.TLS);
        assertThat(authorities.trust().getAcceptedIssuers()).containsAll(PUBLIC).hasSize(PUBLIC.size() + 1);
    }

    @Test
    void anEndpointsOwnAuthorityReplacesThemForItsReceiverButNotForItsTokenServer() throws IOException {
        trustTheCompany();
        String company = serve(COMPANY.issue("receiver.test"));
        String own = serve(OWN.issue("receiver.test"));
        TlsProfile identityOnly = TlsProfile.of(OWN.issue("client.test").identityPem(), null, authorities);
        TlsProfile forReceiver = TlsProfile.of(null, OWN.certificatePem(), authorities);
        TlsProfile forTokens = forReceiver.alsoTrusting(authorities);

        answered(send(post(company, AMPLE, identityOnly)), 200);
        answered(send(post(company, AMPLE, forTokens)), 200);
        answered(send(post(own, AMPLE, forTokens)), 200);
        answered(send(post(own, AMPLE, forReceiver)), 200);
        failed(send(post(company, AMPLE, forReceiver)), Failure.TLS);
        assertThat(failed(send(post(serve(COMPANY.issue("other.test")), AMPLE, forTokens)), Failure.TLS))
                .contains("different name");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void readsAWholeBundleAsWindowsSavesIt(String encoding) throws Exception {
        List<X509Certificate> all = new ArrayList<>(PUBLIC);
        all.add(COMPANY.certificate());
        StringBuilder bundle = new StringBuilder("\ufeff");
        for (X509Certificate certificate : all) {
            bundle.append(Certificates.pem("CERTIFICATE", certificate.getEncoded()))
                    .append("\n# Főtanúsítvány, ")
                    .append(certificate.getSubjectX500Principal())
                    .append("\n=====\n");
        }
        byte[] saved = bundle.toString().replace("\n", "\r\n").getBytes(Charset.forName(encoding));

        assertThat(saved.length).isGreaterThan(Pem.MAX_LENGTH);
        assertThat(TrustedAuthorities.systemAnd(file(saved)).added()).isEqualTo(all);
    }

    @Test
    void saysWhatIsWrongWithAFile() throws IOException, CertificateEncodingException {
        String pem = COMPANY.certificatePem();

        assertRefused(folder.resolve("missing"), "does not exist");
        assertRefused(folder, "is a folder");
        assertRefused(file("\n"), "is empty");
        assertRefused(file("<html>Sign in</html>"), "must contain a certificate");
        assertRefused(file(COMPANY.keyPem()), "but has: PRIVATE KEY");
        assertRefused(file(pem + pem.substring(0, 200)), "BEGIN line without its END line");
        assertRefused(file(pem + Certificates.pem("CERTIFICATE", new byte[9])), "cannot be read");
        assertRefused(file(COMPANY.certificate().getEncoded()), "openssl x509 -inform der");
        assertRefused(file(pem + " ".repeat(TrustedAuthorities.MOST_FILE_BYTES)), "larger than 4 MiB");
    }

    private static void assertRefused(Path file, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TrustedAuthorities.systemAnd(file))
                .withMessageStartingWith("The file ")
                .withMessageContaining(cause);
    }

    private void trustTheCompany() throws IOException {
        authorities = TrustedAuthorities.systemAnd(file(COMPANY.certificatePem()));
        egress = egress(null, "127.0.0.0/8");
    }

    private String serve(Issued identity) throws IOException {
        return "https://receiver.test:"
                + receiver(TlsTest.listen(identity), answering(OK)).port();
    }

    private Path file(String text) throws IOException {
        return file(text.getBytes(UTF_8));
    }

    private Path file(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("ca.pem"), bytes);
    }
}

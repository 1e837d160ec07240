package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Certificates;
import dev.postrider.testing.Certificates.Issued;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TlsTest extends EgressFixture {
    private static final Issued CA = Certificates.authority();
    private static final Issued SERVER = CA.issue("receiver.test");
    private static final TlsProfile PRIVATE_CA = TlsProfile.of(null, CA.certificatePem());

    @Test
    void announcesAndChecksTheNameThoughItConnectsToTheAddress() throws IOException {
        List<SNIServerName> announced = new CopyOnWriteArrayList<>();
        RawReceiver receiver = receiver(listen(SERVER), peer -> {
            announced.addAll(((ExtendedSSLSession) ((SSLSocket) peer.socket).getSession()).getRequestedServerNames());
            answering(OK).run(peer);
        });

        answered(send("receiver.test", receiver, PRIVATE_CA), 200);
        answered(send("receiver.test", receiver, PRIVATE_CA), 200);

        assertThat(announced).containsExactly(new SNIHostName("receiver.test"));
    }

    @ParameterizedTest
    @CsvSource({
        "receiver.test., receiver.test, true",
        "127.0.0.1, 127.0.0.1, true",
        "a.receiver.test, *.receiver.test, true",
        "receiver.test, other.test, false",
        "receiver.test, 127.0.0.1, false",
        "127.0.0.1, receiver.test, false"
    })
    void matchesTheHostWithTheCertificate(String host, String certified, boolean matches) throws IOException {
        dns.set(host, "127.0.0.1");

        RequestOutcome exchange = send(host, receiver(listen(CA.issue(certified)), answering(OK)), PRIVATE_CA);

        if (matches) {
            answered(exchange, 200);
        } else {
            assertThat(failed(exchange, Failure.TLS)).contains(host, "is for a different name");
        }
    }

    @Test
    void saysThatACertificateHasExpired() throws IOException {
        Issued expired = CA.issueExpired("receiver.test");

        assertThat(refusalOf(expired, PRIVATE_CA))
                .endsWith("expired at " + expired.certificate().getNotAfter().toInstant() + ". Renew it.");
    }

    @Test
    void saysThatACertificateIsSelfSignedUnlessItIsTheEndpointsCa() throws IOException {
        Issued selfSigned = Certificates.selfSigned("receiver.test");
        TlsProfile pinned = TlsProfile.of(null, selfSigned.certificatePem());

        assertThat(refusalOf(selfSigned, null)).contains("is self-signed");
        answered(send("receiver.test", receiver(listen(selfSigned), answering(OK)), pinned), 200);
    }

    @Test
    void aPrivateCaIsTrustedOnlyByItsOwnProfile() throws IOException {
        RawReceiver receiver = receiver(listen(SERVER), answering(OK));
        TlsProfile otherCa = TlsProfile.of(null, Certificates.authority().certificatePem());
        answered(send("receiver.test", receiver, PRIVATE_CA), 200);

        assertThat(failed(send("receiver.test", receiver, null), Failure.TLS)).contains("not from a trusted authority");
        assertThat(failed(send("receiver.test", receiver, otherCa), Failure.TLS))
                .contains("not from a trusted authority");
        assertThat(receiver.requests).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "EC, TLSv1.3",
        "EC, TLSv1.2",
        "RSA, TLSv1.3",
        "RSA, TLSv1.2",
        "Ed25519, TLSv1.3",
        "Ed448, TLSv1.3",
        "RSASSA-PSS, TLSv1.3"
    })
    void presentsEachProfilesOwnClientCertificate(String algorithm, String protocol) throws IOException {
        Issued intermediate = CA.intermediate();
        Issued one = intermediate.issue(Certificates.newKeys(algorithm), "one.test");
        Issued two = CA.issue("two.test");
        String shuffled = intermediate.certificatePem() + one.keyPem() + one.certificatePem();
        RawReceiver receiver = mutual(protocol);

        assertThat(clientSeenBy(receiver, shuffled)).isEqualTo(subject(one));
        assertThat(clientSeenBy(receiver, two.identityPem())).isEqualTo(subject(two));
        assertThat(clientSeenBy(receiver, shuffled)).isEqualTo(subject(one));
        assertThat(receiver.accepted).hasValue(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void failsWhenTheClientCertificateIsMissingOrRefused(String protocol) throws IOException {
        RawReceiver receiver = mutual(protocol);
        TlsProfile stranger = TlsProfile.of(Certificates.selfSigned("one.test").identityPem(), CA.certificatePem());

        for (TlsProfile profile : List.of(PRIVATE_CA, stranger)) {
            RequestOutcome.Failed failed = (RequestOutcome.Failed) send("receiver.test", receiver, profile);

            // The receiver's reset may overtake its alert.
            assertThat(failed.failure()).isIn(Failure.TLS, Failure.CONNECTION_CLOSED);
            assertThat(failed.detail()).containsAnyOf("client certificate", "closed by the other side");
        }
        assertThat(receiver.requests).isEmpty();
    }

    @Test
    void explainsAnAlertAboutTheClientCertificate() {
        RawReceiver receiver = receiver(peer -> {
            peer.in.read();
            // A fatal alert record with code 42, bad_certificate.
            peer.write("\25\3\3\0\2\2*");
            peer.awaitClose();
        });

        assertThat(failed(send("receiver.test", receiver, null), Failure.TLS))
                .contains("wants a client certificate or refused the one given (bad_certificate)");
    }

    @ParameterizedTest
    @EnumSource
    void aCertificateOnWhichTheJdkThrowsIsAFailureOfTls(Unreadable certificate) {
        // TLS 1.2's ServerHello and Certificate, which are not encrypted.
        String hello = "\3\3" + "r".repeat(32) + "\0\300+\0\0\5\377\1\0\1\0";
        String chain = sized(3, sized(3, new String(certificate.der(), ISO_8859_1)));
        String messages = "\2" + sized(3, hello) + "\13" + sized(3, chain);
        RawReceiver receiver = receiver(peer -> {
            peer.in.read();
            for (int at = 0; at < messages.length(); at += 16_000) {
                peer.write("\26\3\3" + sized(2, messages.substring(at, Math.min(at + 16_000, messages.length()))));
            }
            peer.awaitClose();
        });

        assertThat(failed(send("receiver.test", receiver, null), Failure.TLS)).startsWith("TLS with receiver.test");
        eventually(() -> receiver.ended.get() == 1);
    }

    private static String sized(int digits, String bytes) {
        return new String(ByteBuffer.allocate(4).putInt(bytes.length()).array(), 4 - digits, digits, ISO_8859_1)
                + bytes;
    }

    @Test
    void saysWhenThePortDoesNotSpeakTls() {
        RawReceiver plain = receiver(peer -> {
            peer.write("HTTP/1.1 400 Bad Request\r\n\r\n");
            peer.awaitClose();
        });

        assertThat(failed(send("receiver.test", plain, null), Failure.TLS)).contains("did not answer in TLS");
    }

    @Test
    void theDeadlineClosesAStalledHandshake() throws IOException {
        answered(send("receiver.test", receiver(listen(SERVER), answering(OK)), PRIVATE_CA), 200);
        RawReceiver silent = receiver(RawReceiver.Peer::awaitClose);

        assertThat(failed(send(post("https://receiver.test:" + silent.port(), SHORT, null)), Failure.TIMEOUT))
                .endsWith("during the TLS handshake.");
        eventually(() -> silent.ended.get() == 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Connection: close\r\n", ""})
    void everyReplacedConnectionIsSecuredAgain(String warning) throws IOException {
        RawReceiver receiver = receiver(listen(SERVER), peer -> {
            peer.readRequest();
            peer.write("HTTP/1.1 204 No Content\r\n" + warning + "\r\n");
        });

        for (int i = 0; i < 10; i++) {
            answered(send("receiver.test", receiver, PRIVATE_CA), 204);
        }

        assertThat(receiver.requests).hasSize(10);
    }

    static SSLServerSocket listen(Issued certificate) throws IOException {
        return (SSLServerSocket)
                certificate.serverContext(CA).getServerSocketFactory().createServerSocket(0, 50, RawReceiver.LOOPBACK);
    }

    /** Answers with the subject of the client's certificate. */
    private RawReceiver mutual(String protocol) throws IOException {
        SSLServerSocket server = listen(SERVER);
        server.setNeedClientAuth(true);
        server.setEnabledProtocols(new String[] {protocol});
        return receiver(server, peer -> {
            while (true) {
                peer.readRequest();
                String client = ((SSLSocket) peer.socket)
                        .getSession()
                        .getPeerPrincipal()
                        .getName();
                peer.write("HTTP/1.1 204 No Content\r\nClient: " + client + "\r\n\r\n");
            }
        });
    }

    private String clientSeenBy(RawReceiver receiver, String identityPem) {
        TlsProfile profile = TlsProfile.of(identityPem, CA.certificatePem());
        return answered(send("receiver.test", receiver, profile), 204)
                .header("client")
                .orElseThrow();
    }

    private static String subject(Issued issued) {
        return issued.certificate().getSubjectX500Principal().getName();
    }

    private String refusalOf(Issued certificate, TlsProfile profile) throws IOException {
        return failed(send("receiver.test", receiver(listen(certificate), answering(OK)), profile), Failure.TLS);
    }

    private RequestOutcome send(String host, RawReceiver receiver, TlsProfile profile) {
        return send(post("https://" + host + ":" + receiver.port(), AMPLE, profile));
    }
}

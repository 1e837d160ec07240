package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Certificates;
import dev.postrider.testing.Certificates.Issued;
import io.vertx.core.Future;
import java.io.IOException;
import java.math.BigInteger;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Date;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TlsMemoryTest extends EgressFixture {
    private static final Issued CA = Certificates.authority();
    private static final TlsProfile PRIVATE_CA = TlsProfile.of(null, CA.certificatePem());

    /** For a request to reach its handshake on a busy machine. */
    private static final Duration ENOUGH = Duration.ofSeconds(2);

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void anOrdinaryConnectionIsCountedOnlyForItsIssuers(String protocol) throws IOException {
        // In TLS 1.3 the certificates count as something costlier until they are told apart, which depends on timing.
        allowance.most = 64 << 10;
        Issued certificate = withNames(0);
        // A receiver that hands out no session tickets sends nothing more after the handshake.
        var context = certificate.serverContext();
        context.getServerSessionContext()
                .setSessionTimeout((int) Duration.ofDays(8).toSeconds());
        var server = (SSLServerSocket) context.getServerSocketFactory().createServerSocket(0, 50, RawReceiver.LOOPBACK);
        server.setEnabledProtocols(new String[] {protocol});

        RawReceiver receiver = receiver(server, peer -> {
            peer.readRequest();
            peer.awaitClose();
        });

        start(receiver);

        eventually(() -> receiver.requests.size() == 1);
        eventually(() -> allowance.held.get() == CertificateCost.bytes(CA.certificate()));
    }

    @Test
    void aCertificateIsCountedOnceHoweverManyConnectionsHoldIt() throws IOException {
        RawReceiver receiver = receiver(TlsTest.listen(withNames(1000)), peer -> {
            peer.readRequest();
            peer.awaitClose();
        });

        for (int i = 0; i < 5; i++) {
            start(receiver);
        }

        eventually(() -> receiver.requests.size() == 5);
        assertThat(allowance.steps.get()).isGreaterThanOrEqualTo(10);
        eventually(() -> allowance.held.get() > 150_000 && allowance.held.get() < 300_000);
    }

    @Test
    void aCertificateThatCannotBeHeldIsGivenUpAsOurFault() throws IOException {
        allowance.most = 100_000;
        RawReceiver receiver = receiver(TlsTest.listen(withNames(1000)), answering(OK));

        failed(join(start(receiver)), Failure.LOCAL);

        assertThat(receiver.requests).isEmpty();
    }

    @Test
    void oneThatNoAllowanceShouldHoldIsTheReceiversFault() throws IOException {
        RawReceiver receiver = receiver(TlsTest.listen(withNames(6000)), answering(OK));

        assertThat(failed(join(start(receiver)), Failure.TLS)).contains("too many names");
    }

    @Test
    void policyMappingsMayNotMultiply() throws Exception {
        X509Certificate mapping = mapping("CN=Mapper", 30);

        assertThat(CertificateCost.isExcessive(new X509Certificate[] {mapping, mapping}))
                .isFalse();
        assertThat(CertificateCost.isExcessive(new X509Certificate[] {mapping, mapping, mapping}))
                .isTrue();
    }

    @Test
    void aStalledRecordIsCounted() {
        start(receiver(peer -> {
            peer.in.read();
            // A handshake record that announces 16,384 bytes.
            peer.write("\26\3\3@\0" + "\0".repeat(16_000));
            peer.awaitClose();
        }));

        eventually(() -> allowance.held.get() >= 16_000 - Egress.UNCOUNTED_BYTES);
    }

    @Test
    void endlessChangesOfKeysAreRefused() throws IOException {
        RawReceiver receiver = receiver(TlsTest.listen(withNames(0)), peer -> {
            peer.readRequest();
            while (true) {
                ((SSLSocket) peer.socket).startHandshake();
            }
        });

        assertThat(failed(join(start(receiver)), Failure.TLS)).contains("far more TLS messages");
    }

    @Test
    void aReceiverMayShakeHandsAgainBeforeItAnswers() throws IOException {
        var server = TlsTest.listen(withNames(0));
        server.setEnabledProtocols(new String[] {"TLSv1.2"});
        RawReceiver receiver = receiver(server, peer -> {
            SSLSocket socket = (SSLSocket) peer.socket;
            peer.readRequest();
            socket.getSession().invalidate();
            socket.addHandshakeCompletedListener(again -> RawReceiver.background(() -> peer.write(OK)));
            socket.startHandshake();
            peer.awaitClose();
        });

        answered(join(start(receiver)), 200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void aSessionIsResumed(String protocol) throws IOException {
        var server = TlsTest.listen(withNames(0));
        server.setEnabledProtocols(new String[] {protocol});
        RawReceiver receiver = receiver(server, peer -> {
            peer.readRequest();
            peer.write("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 0\r\n\r\n");
        });

        answered(join(start(receiver)), 200);
        int inFull = allowance.steps.getAndSet(0);
        answered(join(start(receiver)), 200);

        // There is no certificate to check, and no signature.
        assertThat(allowance.steps.get()).isLessThanOrEqualTo(inFull - 2);
    }

    @Test
    void aReceiverMayNameAsManyIssuersAsTheJdkAllows() throws Exception {
        X509Certificate[] issuers = new X509Certificate[225];
        for (int i = 0; i < issuers.length; i++) {
            issuers[i] = mapping("CN=" + i + "a".repeat(55) + ",O=" + "o".repeat(55), 1);
        }
        var server = askingForCertificate(issuers);

        answered(join(start(receiver(server, answering(OK)))), 200);
    }

    @Test
    void ticketsMayHoldALargeClientCertificateAndAreCounted() throws Exception {
        // The JDK puts both sides' certificates into its ticket.
        Issued client = withNames(5500);
        RawReceiver receiver = receiver(askingForCertificate(CA.certificate()), answering(OK));
        TlsProfile profile = TlsProfile.of(client.identityPem(), CA.certificatePem());

        answered(send(post("https://receiver.test:" + receiver.port(), AMPLE, profile)), 200);

        eventually(() -> allowance.held.get() > 12_000);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aDeadlineThatPassesInOurQueueIsOurFault(int stepsRun) throws IOException {
        // A cold JVM could take the whole deadline for the receiver's hello.
        answered(join(start(receiver(TlsTest.listen(withNames(0)), answering(OK)))), 200);
        int stepsBefore = allowance.steps.get();
        allowance.threads = step -> {
            if (allowance.steps.get() <= stepsBefore + stepsRun) {
                step.run();
            }
        };
        RawReceiver receiver = receiver(TlsTest.listen(withNames(0)), answering(OK));

        failed(send(post("https://receiver.test:" + receiver.port(), ENOUGH, PRIVATE_CA)), Failure.LOCAL);
    }

    @Test
    void timeInOurQueueIsAddedToTheDeadline() throws IOException {
        eachStepWaits(ENOUGH);
        RawReceiver receiver = receiver(peer -> peer.awaitClose());

        RequestOutcome outcome = send(post("https://receiver.test:" + receiver.port(), ENOUGH, PRIVATE_CA));

        failed(outcome, Failure.TIMEOUT);
        assertThat(outcome.duration()).isGreaterThanOrEqualTo(ENOUGH.multipliedBy(2));
    }

    @Test
    void aReceiverMayHangUpOnAHandshakeThatWeKeptWaiting() {
        RawReceiver receiver = receiver(peer -> peer.in.read());
        failed(join(start(receiver)), Failure.CONNECTION_CLOSED);

        eachStepWaits(Duration.ofSeconds(10));

        failed(join(start(receiver)), Failure.LOCAL);
    }

    private void eachStepWaits(Duration time) {
        allowance.threads = step -> {
            pass(time);
            step.run();
        };
    }

    /** Takes any client certificate, or none. */
    private static SSLServerSocket askingForCertificate(X509Certificate... issuers) throws Exception {
        Issued own = withNames(0);
        SSLContext context = SSLContext.getInstance("TLS");
        X509TrustManager anyone = new X509TrustManager() {
            @Override
            public void checkClientTrusted(X509Certificate[] chain, String authType) {}

            @Override
            public void checkServerTrusted(X509Certificate[] chain, String authType) {}

            @Override
            public X509Certificate[] getAcceptedIssuers() {
                return issuers;
            }
        };
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        store.setKeyEntry("own", own.keys().getPrivate(), new char[0], new X509Certificate[] {own.certificate()});
        KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
        keys.init(store, new char[0]);
        context.init(keys.getKeyManagers(), new TrustManager[] {anyone}, null);
        var server = (SSLServerSocket) context.getServerSocketFactory().createServerSocket(0, 50, RawReceiver.LOOPBACK);
        server.setWantClientAuth(true);
        return server;
    }

    private Future<RequestOutcome> start(RawReceiver receiver) {
        return egress.send(post("https://receiver.test:" + receiver.port(), AMPLE, PRIVATE_CA), allowance);
    }

    private static Issued withNames(int others) {
        return CA.issue(Stream.concat(Stream.of("receiver.test"), Collections.nCopies(others, "a").stream())
                .toArray(String[]::new));
    }

    private static X509Certificate mapping(String subject, int policies) throws Exception {
        ASN1Encodable[] pairs = IntStream.range(0, policies)
                .mapToObj(i -> new DERSequence(
                        new ASN1Encodable[] {new ASN1ObjectIdentifier("1.2.0"), new ASN1ObjectIdentifier("1.2." + i)}))
                .toArray(ASN1Encodable[]::new);
        X500Principal name = new X500Principal(subject);
        Date day = Date.from(Instant.EPOCH);
        return new JcaX509CertificateConverter()
                .getCertificate(new JcaX509v3CertificateBuilder(
                                name, BigInteger.ONE, day, day, name, CA.keys().getPublic())
                        .addExtension(Extension.policyMappings, false, new DERSequence(pairs))
                        .build(new JcaContentSignerBuilder("SHA256withECDSA")
                                .build(CA.keys().getPrivate())));
    }
}

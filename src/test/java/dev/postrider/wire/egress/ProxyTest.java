package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.postrider.testing.Certificates;
import dev.postrider.testing.Certificates.Issued;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"http", "socks5"})
class ProxyTest extends EgressFixture {
    private final RawReceiver receiver = receiver(answering(OK));
    private final String url = "http://receiver.test:" + receiver.port() + "/hook";
    private final String scheme;

    ProxyTest(String scheme) {
        this.scheme = scheme;
    }

    @Test
    void tunnelsPlainHttpToTheVettedAddressAndKeepsTheTunnel() {
        LoopbackProxy proxy = useProxy("me:p@ss:w", "me:p%40ss:w@");

        answered(send(url), 200);
        answered(send(url), 200);

        assertThat(proxy.destinations).containsExactly("127.0.0.1:" + receiver.port());
        assertThat(receiver.requests)
                .hasSize(2)
                .containsOnly("POST /hook HTTP/1.1\r\nhost: receiver.test:" + receiver.port()
                        + "\r\ncontent-length: 2\r\n\r\n{}");
    }

    @Test
    void checksTheCertificateAgainstTheNameInsideTheTunnel() throws IOException {
        LoopbackProxy proxy = useProxy("", "");
        Issued ca = Certificates.authority();
        TlsProfile profile = TlsProfile.of(null, ca.certificatePem());
        int port = receiver(TlsTest.listen(ca.issue("receiver.test")), answering(OK))
                .port();

        answered(send(post("https://receiver.test:" + port, AMPLE, profile)), 200);
        failed(send(post("https://127.0.0.1:" + port, AMPLE, profile)), Failure.TLS);

        assertThat(proxy.destinations).containsExactly("127.0.0.1:" + port, "127.0.0.1:" + port);
    }

    @Test
    void theGuardExemptsTheProxyButNotWhatLiesBehindIt() {
        LoopbackProxy proxy = new LoopbackProxy(scheme, "");
        egress = egress(scheme + "://127.0.0.1:" + receiver(proxy).port(), "::1");

        failed(send(url), Failure.BLOCKED_ADDRESS);
        assertThat(proxy.destinations).isEmpty();

        failed(send("http://[::1]:" + receiver.port()), Failure.CONNECTION_REFUSED);
        assertThat(proxy.destinations).singleElement().asString().matches("\\[[0:]+1]:" + receiver.port());
    }

    @Test
    void triesTheNextAddressWhenTheProxyCannotReachOne() {
        LoopbackProxy proxy = useProxy("", "");
        dns.set("receiver.test", "127.0.0.2", "127.0.0.1");

        answered(send(url), 200);

        assertThat(proxy.destinations).containsExactly("127.0.0.2:" + receiver.port(), "127.0.0.1:" + receiver.port());
    }

    @Test
    void aReceiverThatIsDownIsNotTheProxysFault() throws IOException {
        useProxy("", "");

        assertThat(failed(send("http://receiver.test:" + refusingPort()), Failure.CONNECTION_REFUSED))
                .doesNotContain("127.0.0.1");
    }

    @Test
    void wrongCredentialsAreOurOutage() {
        useProxy("me:right", "me:s3cr3t@");

        assertThat(failed(send(url), Failure.OUTAGE))
                .contains("egress proxy is down")
                .doesNotContain("s3cr3t", "127.0.0.1");
    }

    @Test
    void aProxyThatIsDownOrBrokenIsNeverBypassed() throws IOException {
        int hangsUp = receiver(peer -> peer.in.read()).port();
        int babbles = receiver(peer -> {
                    peer.in.read();
                    peer.write("no such protocol\r\n\r\n");
                    peer.awaitClose();
                })
                .port();

        for (String location : new String[] {
            "127.0.0.1:" + refusingPort(), "missing.test:" + hangsUp, "127.0.0.1:" + hangsUp, "127.0.0.1:" + babbles
        }) {
            egress = egress(scheme + "://" + location, "127.0.0.0/8");
            assertThat(failed(send(url), Failure.OUTAGE)).as(location).contains("egress proxy is down");
            eventually(() -> !egress.health().isProxyUp());
            assertThat(egress.health().isDnsUp()).isTrue();
        }
        assertThat(receiver.accepted).hasValue(0);
    }

    @Test
    void aSilentProxyIsOurOutageAndTheDeadlineCoversIt() throws IOException {
        RawReceiver silent = receiver(RawReceiver.Peer::awaitClose);
        patience = Duration.ofMillis(100);

        for (int port : new int[] {silent.port(), silentPort()}) {
            egress = egress(scheme + "://127.0.0.1:" + port, "127.0.0.0/8");
            failed(send(post(receiver.url(), patience, null)), Failure.OUTAGE);
            assertThat(egress.health().isProxyUp()).isFalse();
            egress.close();
        }
        eventually(() -> silent.ended.get() == silent.accepted.get());
    }

    @Test
    void otherSchemesAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> egress(scheme + "s://me:s3cr3t@127.0.0.1:" + receiver.port()))
                .withMessageStartingWith("The proxy must be")
                .withMessageNotContaining("s3cr3t");
    }

    private LoopbackProxy useProxy(String demanded, String userInfo) {
        LoopbackProxy proxy = new LoopbackProxy(scheme, demanded);
        dns.set("proxy.test", "127.0.0.1");
        egress = egress(
                scheme + "://" + userInfo + "proxy.test:" + receiver(proxy).port(), "127.0.0.0/8");
        return proxy;
    }
}

package dev.postrider.wire.egress;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProxyCheckTest extends EgressFixture {
    @ParameterizedTest
    @ValueSource(strings = {"http", "socks5"})
    void logsInAndAsksForNoReceiver(String scheme) {
        LoopbackProxy proxy = new LoopbackProxy(scheme, "me:right");
        int port = receiver(proxy).port();

        assertThat(faultOf(scheme + "://me:right@", port)).isEmpty();
        assertThat(faultOf(scheme + "://me:wrong@", port)).contains(ProxyFault.LOGIN_REFUSED);
        assertThat(faultOf(scheme + "://", port)).contains(ProxyFault.LOGIN_REFUSED);
        assertThat(proxy.destinations).isSubsetOf(ProxyCheck.NO_HOST);
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "socks5"})
    void tellsTheFaultsApart(String scheme) throws IOException {
        int hangsUp = receiver(peer -> {}).port();
        int babbles = receiver(peer -> {
                    peer.write("no such protocol\r\n\r\n");
                    peer.awaitClose();
                })
                .port();
        Proxy silent = Proxy.of(URI.create(scheme + "://127.0.0.1:"
                + receiver(RawReceiver.Peer::awaitClose).port()));

        assertThat(faultOf(scheme + "://", refusingPort())).contains(ProxyFault.UNREACHABLE);
        assertThat(faultOf(scheme + "://", hangsUp)).contains(ProxyFault.NO_ANSWER);
        assertThat(faultOf(scheme + "://", babbles)).contains(ProxyFault.WRONG_PROTOCOL);
        assertThat(new ProxyCheck(silent, Duration.ofMillis(100)).faultAt(RawReceiver.LOOPBACK))
                .contains(ProxyFault.NO_ANSWER);
    }

    @Test
    void aProxyThatCannotLookUpNamesStillWorks() {
        RawReceiver proxy = receiver(peer -> {
            if (peer.readHead().contains(ProxyCheck.NO_PORT)) {
                peer.write("HTTP/1.1 400 Bad Request\r\n\r\n");
            }
        });

        assertThat(faultOf("http://", proxy.port())).isEmpty();
    }

    private static Optional<ProxyFault> faultOf(String start, int port) {
        return ProxyCheck.faultOf(URI.create(start + "127.0.0.1:" + port));
    }
}

package dev.postrider.wire.egress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Certificates;
import dev.postrider.testing.Certificates.Issued;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JDK's server hangs up when such a name is announced, so announcing and matching are tested apart. */
class UnderscoreHostTest {
    private static final Issued CA = Certificates.authority();
    private static final TlsClient CLIENT =
            TlsProfile.of(null, CA.certificatePem()).client();

    @Test
    void theNameIsAnnounced() {
        SSLEngine engine = CLIENT.engineFor(Target.parse("https://my_app.receiver.test"));

        assertThat(engine.getSSLParameters().getServerNames().get(0).getEncoded())
                .asString()
                .isEqualTo("my_app.receiver.test");
    }

    @ParameterizedTest
    @CsvSource({
        "my_app.receiver.test, MY_APP.receiver.test, true",
        "my_app.receiver.test, *.receiver.test, true",
        "my_app.receiver.test, receiver.test, false",
        "my_app.a.receiver.test, *.receiver.test, false",
        "my_app.test, *.test, false",
        "my_app, *, false"
    })
    void theNameIsMatched(String host, String certified, boolean matches) {
        Throwable refusal = handshake(host, CA.issue(certified));

        if (matches) {
            assertThat(refusal).isNull();
        } else {
            assertThat(refusal).hasMessageContaining("is for a different name");
        }
    }

    @Test
    void theIssuerIsStillChecked() {
        assertThat(handshake("my_app.test", Certificates.selfSigned("my_app.test")))
                .hasMessageContaining("self-signed");
    }

    private static Throwable handshake(String host, Issued certificate) {
        SslHandler tls = new SslHandler(CLIENT.engineFor(Target.parse("https://" + host)));
        SSLParameters unannounced = tls.engine().getSSLParameters();
        unannounced.setServerNames(List.of());
        tls.engine().setSSLParameters(unannounced);
        SSLEngine serverEngine = certificate.serverContext().createSSLEngine();
        serverEngine.setUseClientMode(false);

        EmbeddedChannel client = new EmbeddedChannel(tls);
        EmbeddedChannel server = new EmbeddedChannel(new SslHandler(serverEngine));
        try {
            while (!client.outboundMessages().isEmpty()) {
                server.writeInbound(client.<Object>readOutbound());
                while (!server.outboundMessages().isEmpty()) {
                    client.writeInbound(server.<Object>readOutbound());
                }
            }
        } catch (DecoderException refusal) {
            return refusal;
        }
        assertThat(tls.handshakeFuture().isSuccess()).isTrue();
        return null;
    }
}

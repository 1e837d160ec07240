package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestOnTheWireTest extends EgressFixture {
    private final RawReceiver receiver = receiver(answering(OK));
    private final String authority = "receiver.test:" + receiver.port();

    @Test
    void addsOnlyHostAndLengthAndKeepsCaseAndOrder() {
        List<Header> headers =
                List.of(new Header("X-Zulu", "1"), new Header("webhook-id", " padded "), new Header("X-ZULU", ""));

        answered(send(request("PUT", "http://" + authority + "/hook", headers, new byte[] {'h', 'i'})), 200);

        assertThat(receiver.requests)
                .containsExactly("PUT /hook HTTP/1.1\r\nhost: " + authority
                        + "\r\nX-Zulu: 1\r\nwebhook-id: padded\r\nX-ZULU: \r\ncontent-length: 2\r\n\r\nhi");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " -> ", textBlock = """
            ?a=1 -> /?a=1
            /a%2Fb%2f/../c//d;v=1?x=%7e+y&x=&&z -> /a%2Fb%2f/../c//d;v=1?x=%7e+y&x=&&z
            /q?f={"a"|[1]}^&100%&u=http://x/ -> /q?f={%22a%22|[1]}^&100%&u=http://x/
            /<"{a}`'>?<{a}`'> -> /%3C%22%7Ba%7D%60'%3E?%3C{a}`%27%3E
            /café au lait?é#part -> /caf%C3%A9%20au%20lait?%C3%A9
            //double? -> //double?
            """)
    void sendsTheRequestLineAsItsOwnerMeantIt(String written, String sent) {
        answered(send("http://" + authority + written), 200);

        assertThat(receiver.requests.get(0)).startsWith("POST " + sent + " HTTP/1.1\r\n");
    }

    @Test
    void turnsUrlCredentialsIntoBasicAuthUnlessAHeaderIsGiven() {
        String url = "http://Aladdin:open%20sesame@" + authority;

        send(url);
        send(request("POST", url, List.of(new Header("AUTHORIZATION", "Bearer t")), new byte[0]));

        assertThat(receiver.requests.get(0)).contains("\r\nauthorization: Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==\r\n");
        assertThat(receiver.requests.get(1)).contains("AUTHORIZATION: Bearer t").doesNotContain("Basic");
    }

    @Test
    void givesAnEmptyPostALengthButNotAGet() {
        send(request("POST", receiver.url(), List.of(), new byte[0]));
        send(request("GET", receiver.url(), List.of(), new byte[0]));

        assertThat(receiver.requests.get(0)).contains("content-length: 0");
        assertThat(receiver.requests.get(1)).doesNotContain("content-length");
    }

    @Test
    void deliversALargeBinaryBodyByteForByte() {
        byte[] body = new byte[1 << 20];
        new Random(1).nextBytes(body);

        answered(send(request("POST", receiver.url(), List.of(), body)), 200);

        assertThat(receiver.requests.get(0).endsWith("\r\n\r\n" + new String(body, ISO_8859_1)))
                .isTrue();
    }

    @Test
    void letsGoOfTheBodyWhileWaitingForTheAnswer() {
        RawReceiver silent = receiver(RawReceiver.Peer::awaitClose);
        byte[] body = new byte[100_000];
        WeakReference<byte[]> reference = new WeakReference<>(body);

        var pending = egress.send(request("POST", silent.url(), List.of(), body), allowance);
        body = null;

        eventually(() -> {
            System.gc();
            return reference.get() == null;
        });
        assertThat(pending.isComplete()).isFalse();
    }

    private static OutboundRequest request(String method, String url, List<Header> headers, byte[] body) {
        return new OutboundRequest(method, Target.parse(url), headers, body, AMPLE, null);
    }
}

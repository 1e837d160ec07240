package dev.postrider.endpoint.legacy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.stripe.net.Webhook;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import io.quarkus.test.junit.QuarkusTest;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class LegacyDeliveryTest extends ApiTest {
    private static final String SECRET = "whsec_not decoded, é ";

    private String endpoint;
    private String route;

    @BeforeEach
    void createEndpoint() {
        endpoint = tenant.endpoint(app, receiver);
        route = endpoint + "/legacy-signature";
    }

    @Test
    void hexWithAnEventHeaderGoesBesideTheStandardHeaders() throws Exception {
        scheme("'encoding': 'hex', 'value': 'sha256={signature}', 'eventHeader': 'X-Event'");

        tenant.send(app);

        Receiver.Request request = receiver.awaitFirst();
        assertThat(request.headers())
                .containsEntry("X-Signature", "sha256=" + HexFormat.of().formatHex(hmac(request)))
                .containsEntry("X-Event", "order.paid");
        new com.standardwebhooks.Webhook(tenant.secret(endpoint)).verify(request.text(), request.headerLists());
    }

    @Test
    void aTimestampBesideASignatureOfTheBodyAlone() throws Exception {
        scheme("'encoding': 'hex', 'value': 't={timestamp},v1={signature}'");

        tenant.send(app);

        Receiver.Request request = receiver.awaitFirst();
        assertThat(request.headers().get("X-Signature"))
                .isEqualTo("t=" + request.headers().get("webhook-timestamp") + ",v1="
                        + HexFormat.of().formatHex(hmac(request)));
    }

    @Test
    void base32hexWithTheSendersEventIdOrElseOurs() throws Exception {
        scheme(
                "'encoding': 'base32hex', 'value': 'sha256:{signature}', 'eventHeader': 'X-Event', 'idHeader': 'X-Delivery'");

        tenant.send(app, "{'eventType': 'order.paid', 'eventId': 'evt-7', 'payload': {'name': 'Zoë'}}");
        Receiver.Request request = receiver.awaitFirst();
        String id = tenant.send(app);

        // 256 bits and four of padding make 52 digits; the leading bit keeps zeros at the front.
        String digits = new BigInteger(1, hmac(request))
                .setBit(256)
                .shiftLeft(4)
                .toString(32)
                .substring(1);
        assertThat(request.headers())
                .containsEntry("X-Signature", "sha256:" + digits)
                .containsEntry("X-Event", "order.paid")
                .containsEntry("X-Delivery", "evt-7");
        assertThat(receiver.awaitRequests(2).get(1).headers()).containsEntry("X-Delivery", id);
    }

    @Test
    void stripesVerifierAcceptsATransformedBody() throws Exception {
        api.put(route, Map.of("secret", SECRET, "preset", "stripe")).expect(200);
        api.patch(
                        endpoint + "/transformation",
                        Map.of("enabled", true, "code", "const handler = w => ({payload: {data: w.payload}})"))
                .expect(204);

        tenant.send(app);

        Receiver.Request request = receiver.awaitFirst();
        assertThat(request.text()).isEqualTo("{\"data\":{\"amount\":1}}");
        assertThat(Webhook.Signature.verifyHeader(
                        request.text(), request.headers().get("Stripe-Signature"), SECRET, 300))
                .isTrue();
    }

    @Test
    void isReadWithoutItsSecretAndStopsWhenDeleted() {
        api.get(route).expectError(404, "not_found");
        api.put(route, Map.of("secret", SECRET, "preset", "github")).expect(200);

        Api.Answer shown = api.get(route);
        assertThat(shown.expect(200).path("preset").asText()).isEqualTo("github");
        assertThat(shown.text()).contains("X-Hub-Signature-256").doesNotContain("not decoded");

        api.delete(route).expect(204);
        tenant.send(app);
        assertThat(receiver.awaitFirst().headers()).doesNotContainKey("X-Hub-Signature-256");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            {'preset': 'github'}                                    | secret
            {'secret': '', 'preset': 'github'}                      | secret
            {'secret': 's', 'preset': 'paypal'}                     | preset
            {'secret': 's', 'preset': 'github', 'header': 'A'}      | preset
            {'secret': 's'}                                         | header
            {'secret': 's', 'header': 'A', 'signs': '{id}', 'encoding': 'hex', 'value': '{signature}'}      | signs
            {'secret': 's', 'header': 'svix-id', 'signs': '{body}', 'encoding': 'hex', 'value': '{signature}'} | header
            """)
    void namesTheFieldThatIsWrong(String body, String field) {
        api.put(route, body).expectInvalid("body." + field);
    }

    private void scheme(String fields) {
        api.put(route, "{'secret': '" + SECRET + "', 'header': 'X-Signature', 'signs': '{body}', " + fields + "}")
                .expect(200);
    }

    private static byte[] hmac(Receiver.Request request) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(SECRET.getBytes(UTF_8), "HmacSHA256"));
        return mac.doFinal(request.body());
    }
}

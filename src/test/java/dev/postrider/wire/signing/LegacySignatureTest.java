package dev.postrider.wire.signing;

import static dev.postrider.wire.signing.Encoding.BASE32HEX;
import static dev.postrider.wire.signing.Encoding.HEX;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.stripe.exception.SignatureVerificationException;
import com.stripe.net.Webhook;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.codec.binary.Base32;
import org.apache.commons.codec.digest.HmacUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LegacySignatureTest {
    private static final long TIME = 1_700_000_000;

    // The example in GitHub's guide "Validating webhook deliveries".
    private static final String SECRET = "It's a Secret to Everybody";
    private static final String BODY = "Hello, World!";
    private static final String DIGEST = "757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";

    @Test
    void githubMatchesItsPublishedExample() {
        assertThat(headers(LegacyPreset.GITHUB.withSecret(SECRET), BODY))
                .containsExactly(
                        entry("X-Hub-Signature-256", "sha256=" + DIGEST),
                        entry("X-GitHub-Event", "order.paid"),
                        entry("X-GitHub-Delivery", "evt_1"));
    }

    @Test
    void stripesOwnVerifierAcceptsItsPreset() throws Exception {
        String secret = "whsec_usedAsTextAndNotDecoded";
        Clock clock = Clock.fixed(Instant.ofEpochSecond(TIME), ZoneOffset.UTC);
        var header =
                headers(LegacyPreset.STRIPE.withSecret(secret), "{\"é\":1}").get(0);

        assertThat(header.getKey()).isEqualTo("Stripe-Signature");
        assertThat(Webhook.Signature.verifyHeader("{\"é\":1}", header.getValue(), secret, 300, clock))
                .isTrue();
        assertThatExceptionOfType(SignatureVerificationException.class)
                .isThrownBy(() -> Webhook.Signature.verifyHeader("{}", header.getValue(), secret, 300, clock));
    }

    /** The vector is from the tests of the go-shopify client library. */
    @Test
    void shopifyMatchesAPublishedVector() {
        assertThat(headers(LegacyPreset.SHOPIFY.withSecret("hush"), "\"my secret message\""))
                .containsExactly(
                        entry("X-Shopify-Hmac-Sha256", "hMTq0K2x7oyOjoBwGYeTj5oxfnaVYXzbanUG9aajpKI="),
                        entry("X-Shopify-Topic", "order.paid"),
                        entry("X-Shopify-Webhook-Id", "evt_1"));
    }

    @Test
    void expressesSchemesThatSignTheBodyAlone() {
        String base32hex = Base32.builder()
                .setHexEncodeTable(true)
                .get()
                .encodeToString(HexFormat.of().parseHex(DIGEST))
                .toLowerCase(Locale.ROOT)
                .replace("=", "");

        assertThat(headers(
                        new LegacySignature(SECRET, "Sig", "{body}", HEX, "sha256={signature}", "Event", null), BODY))
                .containsExactly(entry("Sig", "sha256=" + DIGEST), entry("Event", "order.paid"));
        assertThat(headers(
                        new LegacySignature(SECRET, "Sig", "{body}", HEX, "t={timestamp},v1={signature}", null, null),
                        BODY))
                .containsExactly(entry("Sig", "t=1700000000,v1=" + DIGEST));
        assertThat(headers(
                        new LegacySignature(SECRET, "Sig", "{body}", BASE32HEX, "sha256:{signature}", "Event", "Id"),
                        BODY))
                .containsExactly(
                        entry("Sig", "sha256:" + base32hex), entry("Event", "order.paid"), entry("Id", "evt_1"));
    }

    /** RFC 4648, section 10. */
    @ParameterizedTest
    @CsvSource({"f,co", "fo,cpng", "foo,cpnmu", "foob,cpnmuog", "fooba,cpnmuoj1", "foobar,cpnmuoj1e8"})
    void base32hexMatchesTheRfc(String text, String encoded) {
        assertThat(BASE32HEX.encode(text.getBytes(UTF_8))).isEqualTo(encoded);
    }

    @Test
    void anIdIsNeitherATemplateNorAWayToBreakAHeader() {
        var scheme =
                new LegacySignature("é", "Sig", "{{id}}\n{body}", HEX, "{\"id\":\"{id}\"} {signature}", "Event", "Id");
        String digest = new HmacUtils("HmacSHA256", "é").hmacHex("{{body}%0D%0A}\n{id}");

        assertThat(scheme.headers("{body}\r\n", "a\0é", TIME, "{id}".getBytes(UTF_8)))
                .containsExactly(
                        entry("Sig", "{\"id\":\"{body}%0D%0A\"} " + digest),
                        entry("Event", "a%00%C3%A9"),
                        entry("Id", "{body}%0D%0A"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            secret      |        | Sig               | {body}       | HEX | {signature}       |      |
            secret      | ''     | Sig               | {body}       | HEX | {signature}       |      |
            header      | s3cr3t | My Sig            | {body}       | HEX | {signature}       |      |
            header      | s3cr3t | Webhook-Signature | {body}       | HEX | {signature}       |      |
            header      | s3cr3t | Content-Length    | {body}       | HEX | {signature}       |      |
            signs       | s3cr3t | Sig               | {id}         | HEX | {signature}       |      |
            signs       | s3cr3t | Sig               | {body}{body} | HEX | {signature}       |      |
            signs       | s3cr3t | Sig               | {time}{body} | HEX | {signature}       |      |
            encoding    | s3cr3t | Sig               | {body}       |     | {signature}       |      |
            value       | s3cr3t | Sig               | {body}       | HEX | v1                |      |
            value       | s3cr3t | Sig               | {body}       | HEX | {signature}{body} |      |
            value       | s3cr3t | Sig               | {body}       | HEX | a\tb{signature}   |      |
            eventHeader | s3cr3t | Sig               | {body}       | HEX | {signature}       | SIG  |
            idHeader    | s3cr3t | Sig               | {body}       | HEX | {signature}       | Type | Id:
            """)
    void namesTheInvalidField(
            String field,
            String secret,
            String header,
            String signs,
            Encoding encoding,
            String value,
            String eventHeader,
            String idHeader) {
        assertThatExceptionOfType(InvalidFieldException.class)
                .isThrownBy(() -> new LegacySignature(secret, header, signs, encoding, value, eventHeader, idHeader))
                .matches(e -> e.field().equals(field))
                .withMessageNotContaining("s3cr3t");
    }

    @Test
    void boundsTemplates() {
        assertThatExceptionOfType(InvalidFieldException.class)
                .isThrownBy(() ->
                        new LegacySignature("s", "Sig", "x".repeat(251) + "{body}", HEX, "{signature}", null, null))
                .withMessage("signs must be at most 256 characters long");
    }

    @Test
    void doesNotPrintItsSecret() {
        assertThat(LegacyPreset.GITHUB.withSecret(SECRET).toString()).doesNotContain(SECRET);
    }

    private static List<Map.Entry<String, String>> headers(LegacySignature scheme, String body) {
        return scheme.headers("evt_1", "order.paid", TIME, body.getBytes(UTF_8));
    }
}

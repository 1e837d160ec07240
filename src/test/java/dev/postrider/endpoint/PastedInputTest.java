package dev.postrider.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.portal.Visitor;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Certificates;
import dev.postrider.testing.Receiver;
import dev.postrider.wire.signing.SigningKey;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.Socket;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Each kind of field, with what pages and chat tools add to it. */
@QuarkusTest
class PastedInputTest extends ApiTest {
    @Test
    void anEndpointIsDeliveredToAsItLooked() {
        String secret = SigningKey.generate().stored();
        JsonNode created = api.post(
                        app + "/endpoint",
                        Map.of(
                                "url", receiver.url() + "?token=\"abc\"\u00a0",
                                "secret", padded(secret),
                                "headers", Map.of(padded("X-Team"), padded("a b"))))
                .expect(201);

        tenant.send(app);

        assertThat(receiver.awaitFirst().uri()).endsWith("?token=%22abc%22");
        assertThat(receiver.awaitFirst().headers()).containsEntry("x-team", "a b");
        assertThat(tenant.secret(app + "/endpoint/" + created.path("id").asText()))
                .isEqualTo(secret);
    }

    @Test
    void soIsAUrlThatAScriptTakesFromAVariable() {
        api.patch(
                        tenant.endpoint(app, receiver) + "/transformation",
                        Map.of(
                                "code",
                                "function handler(w) { w.url = w.env.URL; return w; }",
                                "enabled",
                                true,
                                "variables",
                                Map.of("URL", receiver.url() + "/other?name=a\u00a0b\u00a0")))
                .expect(204);

        tenant.send(app);

        assertThat(receiver.awaitFirst().uri()).endsWith("/other?name=a%C2%A0b");
    }

    @Test
    void oauthSettingsAreSentAsTheyLooked() {
        Receiver tokens = new Receiver().behaving((request, answer) -> answer.end("{\"access_token\": \"t\"}"));
        api.put(
                        tenant.endpoint(app, receiver) + "/oauth",
                        Map.of(
                                "grantType", "clientCredentials",
                                "authMethod", "clientSecretPost",
                                "tokenUrl", padded(tokens.url()),
                                "clientId", padded("id"),
                                "clientSecret", padded("s3cret"),
                                "scopes", List.of(padded("write")),
                                "extraParams", Map.of(padded("audience"), padded("api"))))
                .expect(204);

        tenant.send(app);

        assertThat(tokens.awaitFirst().text())
                .isEqualTo("grant_type=client_credentials&scope=write&client_id=id&client_secret=s3cret&audience=api");
    }

    @Test
    void pemWithItsLineBreaksWrittenOutIsStoredPlain() {
        Certificates.Issued issued = Certificates.authority().issue(Certificates.newKeys("RSA"), "client.test");
        String endpoint = tenant.endpoint(app, receiver);
        String key = issued.keyPem().replace("\n", "\\n");

        api.put(endpoint + "/mtls", Map.of("identity", issued.identityPem().replace("\n", "\\n")))
                .expect(204);
        api.put(endpoint + "/ca", Map.of("cert", issued.certificatePem().replace("\n", "\\r\\n")))
                .expect(204);
        for (String secret : List.of(key, Base64.getEncoder().encodeToString(key.getBytes(UTF_8)))) {
            api.put(
                            endpoint + "/oauth",
                            Map.of(
                                    "grantType", "clientCredentials",
                                    "authMethod", "clientSecretJwt",
                                    "tokenUrl", receiver.url(),
                                    "clientId", "id",
                                    "jwtParams", Map.of("secretBase64", secret, "signingAlgorithm", "RS256")))
                    .expect(204);
        }

        assertThat(api.get(endpoint + "/ca").json().path("cert").asText()).isEqualTo(issued.certificatePem());
        assertThat(api.put(endpoint + "/ca", Map.of("cert", issued.identityPem().replace(" ", "\u00a0")))
                        .expectInvalid("body.cert"))
                .contains("private key");
    }

    @Test
    void aRefusalNamesWhatCannotBeSeen() {
        String endpoint = tenant.endpoint(app, receiver);

        assertThat(List.of(
                        api.patch(endpoint, Map.of("url", receiver.url() + "?a\u200b=1"))
                                .expectInvalid("body.url"),
                        api.patch(endpoint, Map.of("uid", "orders\u200b")).expectInvalid("body.uid"),
                        api.put(endpoint + "/headers", Map.of("headers", Map.of("A", "b\u200bc")))
                                .expectInvalid("body.headers.A"),
                        api.post(endpoint + "/secret/rotate", Map.of("key", "whsec_\u200babc"))
                                .expectInvalid("body.key"),
                        api.post(endpoint + "/secret/rotate", Map.of("algorithm", "hmac\u200b"))
                                .expectInvalid("body.algorithm"),
                        api.patch(endpoint + "/delivery", Map.of("filter", "true \u200b&& true"))
                                .expectInvalid("body.filter"),
                        api.patch(endpoint, "{\u200b'uid': 'a'}").expectInvalid("body"),
                        api.get(endpoint + "%E2%80%8B").expectError(404, "not_found"),
                        api.post(app + "%E2%80%8B/msg", "{'eventType': 'a', 'payload': {}}")
                                .expectError(404, "not_found")))
                .allSatisfy(complaint -> assertThat(complaint).contains("U+200B"));
    }

    @Test
    void whatMayBeMeantIsKept() {
        String endpoint = tenant.endpoint(app, receiver);
        String text = padded("text");

        api.patch(endpoint + "/transformation", Map.of("variables", Map.of("V", text)))
                .expect(204);
        JsonNode changed = api.patch(endpoint, Map.of("description", text, "metadata", Map.of("k", text)))
                .expect(200);

        assertThat(List.of(
                        changed.path("description"),
                        changed.at("/metadata/k"),
                        api.get(endpoint + "/transformation").json().at("/variables/V")))
                .extracting(JsonNode::asText)
                .containsOnly(text);
    }

    @Test
    void aTokenAndAQueryValueMayBePadded() throws IOException {
        tenant.send(app, "{'eventType': 'a', 'payload': {}, 'tags': ['t']}");
        assertThat(api.get(app + "/msg?tag=t%C2%A0&event_types=%E2%80%8Ba&after=2000-01-01%C2%A0")
                        .expect(200)
                        .path("data"))
                .hasSize(1);

        try (Socket socket = new Socket(api.server().getHost(), api.server().getPort())) {
            socket.getOutputStream()
                    .write("GET %s HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer\u00a0%s\u200b\r\n\r\n"
                            .formatted(app, api.token())
                            .getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                    .endsWith("200");
        }
    }

    @Test
    void thePortalTrimsAllButProseAndALegacySecret() {
        String endpoint = tenant.endpoint(app, receiver);
        Visitor visitor = new Visitor(api);
        String page = Visitor.pathOf(endpoint);

        visitor.submit(
                page + "/settings",
                "url",
                padded(receiver.url()),
                "uid",
                padded("orders"),
                "channels",
                padded("eu,\u00a0us\u00a0asia"),
                "description",
                "\u200fשלום!\u200f");

        JsonNode saved = api.get(endpoint).json();
        assertThat(List.of("url", "uid", "description"))
                .map(field -> saved.path(field).asText())
                .containsExactly(receiver.url(), "orders", "\u200fשלום!\u200f");
        assertThat(saved.path("channels")).hasToString("[\"eu\",\"us\",\"asia\"]");
        assertThat(visitor.complaints(page + "/security/legacy", "secret", "old\u00a0", "preset", "github")
                        .get("secret"))
                .contains("U+00A0");
    }

    private static String padded(String text) {
        return "\ufeff\u202a " + text + "\u00a0\u200b\r\n";
    }
}

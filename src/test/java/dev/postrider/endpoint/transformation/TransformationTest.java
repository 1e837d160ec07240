package dev.postrider.endpoint.transformation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.standardwebhooks.Webhook;
import com.svix.Svix;
import com.svix.SvixOptions;
import com.svix.models.EndpointTransformationOut;
import com.svix.models.EndpointTransformationPatch;
import dev.postrider.base.json.Json;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class TransformationTest extends ApiTest {
    private static final String SECRET = "variable-secret";

    private String endpoint;
    private String route;

    @BeforeEach
    void createEndpoint() {
        endpoint = tenant.endpoint(app, receiver);
        route = endpoint + "/transformation";
    }

    @Test
    void changesTheRequestAndSignsWhatIsSent() throws Exception {
        api.put(endpoint + "/headers", "{'headers': {'X-Kept': '1', 'X-Replaced': '1', 'X-Removed': '1'}}")
                .expect(204);
        transform("""
                w.method = 'PUT';
                w.url += '/' + w.eventType;
                w.payload = {total: w.payload.amount * 2, key: w.env.KEY, from: w.transformationsParams.region};
                w.headers = {'x-replaced': 2, 'x-removed': null};""");

        String id = tenant.send(
                app,
                "{'eventType': 'order.paid', 'payload': {'amount': 21}, 'transformationsParams': {'region': 'eu'}}");

        Receiver.Request request = receiver.awaitFirst();
        assertThat(request.method()).isEqualTo("PUT");
        assertThat(request.text()).isEqualTo("{\"total\":42,\"key\":\"" + SECRET + "\",\"from\":\"eu\"}");
        assertThat(request.headers())
                .containsEntry("X-Kept", "1")
                .containsEntry("x-replaced", "2")
                .doesNotContainKey("X-Removed");
        new Webhook(tenant.secret(endpoint)).verify(request.text(), request.headerLists());
        assertThat(tenant.awaitAttempts(app, id, 1).get(0).path("url").asText())
                .isEqualTo(receiver.url() + "/order.paid");
    }

    @Test
    void aPayloadThatIsOnlyReadKeepsItsBytes() {
        String payload = "{ \"z\": 12345678901234567890123, \"1\": 1.50 }";
        transform("w.headers = {'x-z': typeof w.payload.z};");

        tenant.send(app, "{'eventType': 'a', 'payload': " + payload + "}");

        assertThat(receiver.awaitFirst().text()).isEqualTo(payload);
        assertThat(receiver.awaitFirst().headers()).containsEntry("x-z", "number");
    }

    @Test
    void theContentTypeFollowsTheBody() {
        transform("""
                if (typeof w.payload === 'string') w.payload = {text: w.payload};
                else { w.payload = 'amount=' + w.payload.amount; w.headers = {'Content-Type': 'text/plain'}; }""");

        tenant.send(app);
        receiver.awaitFirst();
        tenant.send(
                app,
                "{'eventType': 'a', 'payload': {}, 'transformationsParams': {'rawPayload': 'a,b', 'headers': {'content-type': 'text/csv'}}}");

        assertThat(receiver.awaitRequests(2))
                .extracting(request -> request.headers().get("content-type") + " " + request.text())
                .containsExactly("text/plain amount=1", "application/json {\"text\":\"a,b\"}");
    }

    @Test
    void cancelsADelivery() {
        transform("w.cancel = true;");

        JsonNode delivery = tenant.awaitDelivery(endpoint, tenant.send(app), "canceled");

        assertThat(delivery.path("endReason").asText()).isEqualTo("canceled_by_transformation");
        assertThat(receiver.requests()).isEmpty();
    }

    @Test
    void aBadScriptFailsOnlyItsOwnAttemptsUntilItIsTurnedOff() {
        String healthy = tenant.endpoint(app, new Receiver());
        transform("throw new Error('bad ' + w.env.KEY);");

        String id = tenant.send(app);

        tenant.awaitDelivery(healthy, id, "success");
        tenant.awaitAttempts(app, id, 2);
        JsonNode attempt =
                api.list(app + "/attempt/endpoint/" + TestTenant.idOf(endpoint)).get(0);
        assertThat(attempt.path("failure").asText()).isEqualTo("transformation");
        assertThat(attempt.path("response").asText())
                .isEqualTo("The transformation failed: line 2: Error: bad ********");

        api.patch(route, "{'enabled': false}").expect(204);
        clock.advance(Duration.ofSeconds(6));
        tenant.awaitDelivery(endpoint, id, "success");
    }

    @Test
    void largeResultsWaitForRoomWithoutFailing() {
        transform("w.payload = 'x'.repeat(1e6);");

        List<String> ids = IntStream.range(0, 3).mapToObj(i -> tenant.send(app)).toList();

        ids.forEach(id -> assertThat(tenant.awaitAttempts(app, id, 1)
                        .get(0)
                        .path("statusText")
                        .asText())
                .isEqualTo("success"));
        assertThat(receiver.requests())
                .extracting(request -> request.body().length)
                .containsOnly(1_000_000);
    }

    @Test
    void credentialsGoOnlyToTheEndpointsOwnOrigin() throws IOException {
        com.sun.net.httpserver.HttpServer other =
                com.sun.net.httpserver.HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        Set<String> seen = ConcurrentHashMap.newKeySet();
        other.createContext("/", exchange -> {
            exchange.getRequestHeaders().keySet().forEach(name -> seen.add(name.toLowerCase(Locale.ROOT)));
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        other.start();
        try {
            api.patch(endpoint, Map.of("url", receiver.url().replace("//", "//user:password@")))
                    .expect(200);
            api.put(endpoint + "/headers", "{'headers': {'X-Custom': '1'}}").expect(204);
            transform("w.headers = {'x-saw': w.url}; w.url += '?key=' + w.env.KEY;");
            String id = tenant.send(app);
            assertThat(receiver.awaitFirst().headers())
                    .containsKeys("authorization", "x-custom")
                    .containsEntry("x-saw", receiver.url());
            assertThat(tenant.awaitAttempts(app, id, 1).get(0).path("url").asText())
                    .endsWith("?key=********");

            Receiver tokenServer = new Receiver();
            api.put(
                            endpoint + "/oauth",
                            Map.of(
                                    "grantType",
                                    "clientCredentials",
                                    "authMethod",
                                    "clientSecretPost",
                                    "clientId",
                                    "a",
                                    "clientSecret",
                                    "b",
                                    "tokenUrl",
                                    tokenServer.url()))
                    .expect(204);
            transform("w.url = 'http://127.0.0.1:" + other.getAddress().getPort() + "/'; w.headers = {'x-own': '1'};");
            tenant.awaitDelivery(endpoint, tenant.send(app), "success");

            assertThat(seen).contains("x-own", "webhook-signature").doesNotContain("authorization", "x-custom");
            assertThat(tokenServer.requests()).isEmpty();
        } finally {
            api.delete(endpoint);
            other.stop(0);
        }
    }

    /** Through simulate, which makes no connection. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            w.url = 'http://10.0.0.1/';                 | url:
            w.url = 'file:///etc/passwd';               | url: The URL must start with
            w.url = 5;                                  | url must be a string
            w.method = 'DELETE';                        | method must be POST, PUT or PATCH
            w.headers = {'webhook-signature': 'v1,x'};  | header "webhook-signature": this header is reserved
            w.headers = {a: 'b\\r\\nc: d'};             | header "a": A header value may contain only
            w.headers = ['a'];                          | headers must be an object
            w.payload = 'x'.repeat(1.6e6);              | the result is too large
            """)
    void holdsTheResultToTheRulesForEndpoints(String statements, String error) {
        assertThat(api.post(route + "/simulate", Map.of("code", code(statements)))
                        .expect(200)
                        .path("error")
                        .asText())
                .startsWith(error);
    }

    @Test
    void simulatesTheSavedCodeOnAStoredMessage() {
        api.post(route + "/simulate", "{}").expectInvalid("body.code");
        api.patch(route, Map.of("code", code("console.log('saw', w.eventType); w.payload.n = 2;")))
                .expect(204);
        tenant.send(app, "{'eventType': 'order.paid', 'eventId': 'evt-1', 'payload': {'n': 1}}");

        JsonNode result = api.post(route + "/simulate", "{'msgId': 'evt-1'}").expect(200);

        assertThat(result.path("payload").asText()).isEqualTo("{\"n\":2}");
        assertThat(result.path("url").asText()).isEqualTo(receiver.url());
        assertThat(result.at("/logs/0").asText()).isEqualTo("saw order.paid");
        assertThat(receiver.awaitFirst().text())
                .as("a script is off until it is enabled")
                .isEqualTo("{\"n\": 1}");
    }

    @Test
    void aCallerWhoMayNotSeeSecretsCannotGetAtTheVariables() {
        transform("");
        Api editor = tenant.portal(app, "{'capabilities': ['ViewBase', 'ManageTransformations']}");
        Map<String, String> leak = Map.of("code", code("w.payload = w.env;"));

        assertThat(editor.get(route).expect(200).at("/variables/KEY").asText()).isEqualTo("********");
        assertThat(editor.post(route + "/simulate", leak)
                        .expect(200)
                        .path("payload")
                        .asText())
                .isEqualTo("{\"KEY\":\"********\"}");
        editor.patch(route, leak).expect(403);
        editor.patch(route, "{'enabled': false}").expect(204);
        assertThat(api.post(route + "/simulate", leak)
                        .expect(200)
                        .path("payload")
                        .asText())
                .contains(SECRET);

        editor.patch(route, Map.of("code", leak.get("code"), "variables", Map.of("KEY", "theirs")))
                .expect(204);
        assertThat(api.get(route).expect(200).at("/variables/KEY").asText()).isEqualTo("theirs");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'variables': {'KEY': '********', 'URL': 'theirs'}}",
                "{'variables': {'KEY': '********', 'URL': 'ours'}}",
                "{'variables': {'KEY': '********'}}",
                "{'variables': {'KEY': '********', 'URL': '********', 'DEBUG_URL': 'theirs'}}",
                "{'variables': {'KEY': '********', 'URL': 'theirs'}, 'code': null}"
            })
    void norCanSuchACallerSteerAVariableByChangingAnother(String change) {
        transform("");
        api.patch(route, Map.of("variables", Map.of("KEY", SECRET, "URL", "ours")))
                .expect(204);
        Api editor = tenant.portal(app, "{'capabilities': ['ViewBase', 'ManageTransformations']}");

        assertThat(editor.patch(route, change).expectError(403, "insufficient access"))
                .contains("Give all their values again");
        editor.patch(route, "{'variables': {'URL': '********', 'KEY': '********'}, 'enabled': false}")
                .expect(204);
        assertThat(api.get(route).expect(200).path("variables"))
                .isEqualTo(Json.MAPPER.valueToTree(Map.of("KEY", SECRET, "URL", "ours")));

        api.patch(route, change).expect(204);
        assertThat(api.get(route).expect(200).at("/variables/KEY").asText()).isEqualTo(SECRET);
    }

    @Test
    void refusesCodeThatCannotWork() {
        assertThat(api.patch(route, Map.of("code", "function handler(w) {\n return w +;\n}"))
                        .expectInvalid("body.code"))
                .startsWith("line 2: SyntaxError");
        api.patch(route, Map.of("code", "function other(w) {}", "enabled", true))
                .expectInvalid("body.code");
        api.patch(route, Map.of("code", "short")).expectInvalid("body.code");
        api.patch(route, Map.of("code", code(" ".repeat(51_200)))).expectInvalid("body.code");
        api.patch(route, "{'enabled': null}").expectInvalid("body.enabled");

        assertThat(api.get(route).expect(200).path("code").isNull()).isTrue();
    }

    @Test
    void theSvixSdkSetsAndReadsIt() throws Exception {
        SvixOptions options = new SvixOptions();
        options.setServerUrl(api.server().toString());
        com.svix.api.Endpoint endpoints = new Svix(api.token(), options).getEndpoint();

        endpoints.patchTransformation(
                TestTenant.idOf(app),
                TestTenant.idOf(endpoint),
                new EndpointTransformationPatch().code(code("")).enabled(true));

        EndpointTransformationOut saved = endpoints.transformationGet(TestTenant.idOf(app), TestTenant.idOf(endpoint));
        assertThat(saved.getCode()).isEqualTo(code(""));
        assertThat(saved.getEnabled()).isTrue();
    }

    private void transform(String statements) {
        api.patch(route, Map.of("code", code(statements), "enabled", true, "variables", Map.of("KEY", SECRET)))
                .expect(204);
    }

    private static String code(String statements) {
        return "function handler(w) {\n" + statements + "\nreturn w;\n}";
    }
}

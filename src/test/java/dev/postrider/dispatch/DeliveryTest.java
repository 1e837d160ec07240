package dev.postrider.dispatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.standardwebhooks.Webhook;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import dev.postrider.wire.signing.Signatures;
import io.quarkus.test.junit.QuarkusTest;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DeliveryTest extends ApiTest {
    @Test
    void deliversThePayloadByteForByteWithBothSetsOfHeaders() throws Exception {
        String endpoint = tenant.endpoint(app, receiver);
        String payload = "{ \"z\":1.10 ,\n\t\"a\" : [12345678901234567890123, \"h\\u00e9 é 😀 \\u0000\"], \"z\": {} }";

        String id = tenant.send(app, ("{\"payload\":" + payload + ",\"eventType\":\"order.paid\"}").getBytes(UTF_8));

        Receiver.Request request = receiver.awaitFirst();
        assertThat(request.text()).isEqualTo(payload);
        assertThat(request.headers())
                .containsEntry("webhook-id", id)
                .containsEntry("svix-id", id)
                .containsEntry("accept", "*/*")
                .containsEntry("content-type", "application/json");
        new Webhook(tenant.secret(endpoint)).verify(request.text(), request.headerLists());
        new com.svix.Webhook(tenant.secret(endpoint))
                .verify(
                        request.text(),
                        java.net.http.HttpHeaders.of(request.headerLists(), (name, value) -> name.startsWith("svix-")));
        assertThat(api.get(app + "/msg/" + id).text()).contains(payload);
    }

    @Test
    void recordsTheAttempt() {
        String endpoint = tenant.endpoint(
                app,
                receiver.behaving((request, response) ->
                        response.setStatusCode(201).putHeader("X-Seen", "yes").end("thanks")));

        String id = tenant.send(app);

        JsonNode attempt = tenant.awaitAttempts(app, id, 1).get(0);
        assertThat(attempt.path("responseStatusCode").asInt()).isEqualTo(201);
        assertThat(attempt.path("response").asText()).isEqualTo("thanks");
        assertThat(attempt.path("statusText").asText()).isEqualTo("success");
        assertThat(attempt.path("url").asText()).isEqualTo(receiver.url());
        assertThat(tenant.delivery(endpoint, id).path("status").asInt()).isZero();
        JsonNode headers = api.get(
                        app + "/msg/" + id + "/attempt/" + attempt.path("id").asText() + "/headers")
                .expect(200);
        assertThat(headers.path("responseHeaders").toString()).contains("[\"X-Seen\",\"yes\"]");
        headers.path("sentHeaders")
                .forEachEntry((name, value) ->
                        assertThat(receiver.awaitFirst().headers()).containsEntry(name, value.asText()));
        assertThat(headers.path("sentHeaders").has("webhook-signature")).isTrue();
    }

    @Test
    void routesByEventTypeAndChannel() {
        tenant.eventType("order.paid");
        tenant.eventType("user.created");
        Map<String, String> endpoints = Map.of(
                "all", tenant.endpoint(app, receiver),
                "paid", tenant.endpoint(app, receiver, "'eventTypes': ['order.paid']"),
                "orders", tenant.endpoint(app, receiver, "'eventTypes': ['order.*']"),
                "users", tenant.endpoint(app, receiver, "'filterTypes': ['user.created']"),
                "north", tenant.endpoint(app, receiver, "'channels': ['north', 'east']"),
                "off", tenant.endpoint(app, receiver, "'disabled': true"));
        Function<String, List<String>> routes = message -> {
            List<String> ids = api.list(app + "/msg/" + tenant.send(app, message) + "/endpoint", "id");
            return endpoints.keySet().stream()
                    .filter(name -> ids.contains(TestTenant.idOf(endpoints.get(name))))
                    .toList();
        };

        assertThat(routes.apply("{'eventType': 'order.paid', 'payload': {}}"))
                .containsExactlyInAnyOrder("all", "paid", "orders");
        assertThat(routes.apply("{'eventType': 'order.line.added', 'payload': {}, 'channels': ['south']}"))
                .containsExactlyInAnyOrder("all", "orders");
        assertThat(routes.apply("{'eventType': 'orders', 'payload': {}, 'channels': ['south', 'east']}"))
                .containsExactlyInAnyOrder("all", "north");
        assertThat(routes.apply("{'eventType': 'user.created', 'payload': {}}"))
                .containsExactlyInAnyOrder("all", "users");
    }

    @Test
    void sendsARawPayloadWithItsContentType() {
        tenant.endpoint(app, receiver);

        String id = tenant.send(
                app,
                "{'eventType': 'a', 'payload': {}, 'transformationsParams': {'rawPayload': '<a>1</a>', 'headers': {'Content-Type': 'text/xml'}}}");

        assertThat(receiver.awaitFirst().text()).isEqualTo("<a>1</a>");
        assertThat(receiver.awaitFirst().headers()).containsEntry("content-type", "text/xml");
        assertThat(api.get(app + "/msg/" + id)
                        .json()
                        .path("payload")
                        .path("raw")
                        .asText())
                .isEqualTo("<a>1</a>");
    }

    @Test
    void aChangeToTheEndpointAppliesToTheVeryNextMessage() {
        String endpoint = tenant.endpoint(app, receiver);
        tenant.awaitAttempts(app, tenant.send(app), 1);
        Receiver moved = new Receiver();

        api.patch(endpoint, Map.of("url", moved.url().replace("://", "://ann:s%40fe@") + "?a=%2f"))
                .expect(200);
        api.put(
                        endpoint + "/headers",
                        "{'headers': {'X-Team': 'payments', 'User-Agent': 'Acme/2', 'Accept': 'text/plain'}}")
                .expect(204);
        String id = tenant.send(app);

        Receiver.Request request = moved.awaitFirst();
        assertThat(request.uri()).endsWith("?a=%2f");
        assertThat(request.headers())
                .containsEntry("X-Team", "payments")
                .containsEntry("user-agent", "Acme/2")
                .containsEntry("accept", "text/plain")
                .containsEntry(
                        "Authorization", "Basic " + Base64.getEncoder().encodeToString("ann:s@fe".getBytes(UTF_8)));
        assertThat(tenant.awaitAttempts(app, id, 1).get(0).path("url").asText()).doesNotContain("ann");
        assertThat(receiver.requests()).hasSize(1);
    }

    @Test
    void signsWithTheOldSecretTooUntilItsGraceEnds() {
        String endpoint = tenant.endpoint(app, receiver);
        String old = tenant.secret(endpoint);
        api.post(endpoint + "/secret/rotate", "{'algorithm': 'ed25519', 'gracePeriodSeconds': 60}")
                .expect(204);
        String current = tenant.secret(endpoint);

        tenant.awaitAttempts(app, tenant.send(app), 1);
        clock.advance(Duration.ofSeconds(61));
        tenant.send(app);

        List<Receiver.Request> requests = receiver.awaitRequests(2);
        assertThat(current).startsWith("whpk_");
        assertThat(requests.get(0).headers().get("webhook-signature")).matches("v1a,\\S+ v1,\\S+");
        assertThat(requests).extracting(request -> verifies(current, request)).containsExactly(true, true);
        assertThat(requests).extracting(request -> verifies(old, request)).containsExactly(true, false);
    }

    @Test
    void holdsAMessageUntilItsDeliverAt() {
        String endpoint = tenant.endpoint(app, receiver);
        Instant due = clock.instant().plus(Duration.ofHours(1));
        String later = tenant.send(app, "{'eventType': 'a', 'payload': {}, 'deliverAt': '" + due + "'}");
        String now = tenant.send(app);
        tenant.awaitAttempts(app, now, 1);
        assertThat(tenant.delivery(endpoint, later).path("statusText").asText()).isEqualTo("pending");

        clock.advanceTo(due);

        assertThat(Instant.parse(tenant.awaitAttempts(app, later, 1)
                        .get(0)
                        .path("timestamp")
                        .asText()))
                .isAfterOrEqualTo(due);
        assertThat(receiver.messageIds()).containsExactly(now, later);
    }

    @Test
    void storesABinaryResponseInBase64AndCapsALongOne() {
        tenant.endpoint(
                app,
                receiver.behaving((request, response) -> response.end(
                        request.text().contains("long")
                                ? Buffer.buffer("x" + "é".repeat(50_000))
                                : Buffer.buffer(new byte[] {0, 1, 2}))));

        String binary = tenant.send(app);
        String longText = tenant.send(app, "{'eventType': 'a', 'payload': {'long': true}}");

        assertThat(tenant.awaitAttempts(app, binary, 1).get(0).path("response").asText())
                .isEqualTo("AAEC");
        assertThat(tenant.awaitAttempts(app, longText, 1)
                        .get(0)
                        .path("response")
                        .asText())
                .isEqualTo("x" + "é".repeat(9999));
    }

    @Test
    void refusesAPrivateAddressWhenTheEndpointIsSaved() {
        assertThat(api.post(app + "/endpoint", "{'url': 'http://127.0.0.2:9/'}").expectInvalid("body.url"))
                .contains("127.0.0.2");
    }

    private static boolean verifies(String key, Receiver.Request request) {
        return Signatures.verify(
                key,
                request.messageId(),
                Long.parseLong(request.headers().get("webhook-timestamp")),
                request.body(),
                request.headers().get("webhook-signature"));
    }
}

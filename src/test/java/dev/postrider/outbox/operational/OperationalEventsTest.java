package dev.postrider.outbox.operational;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class OperationalEventsTest extends ApiTest {
    private final Receiver operations = new Receiver();

    @Test
    void tellsOfAnEndpointsWholeLifeInSignedMessages() throws Exception {
        String secret = tenant.secret(tenant.operationalEndpoint(operations, "'description': ''"));
        api.patch(app, "{'uid': 'shop'}").expect(200);

        String endpoint = tenant.endpoint(app, receiver, "'uid': 'main'");
        api.post(endpoint + "/secret/rotate", null).expect(204);
        api.patch(endpoint, "{'disabled': true}").expect(200);
        api.patch(endpoint, "{'disabled': false}").expect(200);
        api.patch(endpoint, "{'eventTypes': ['unknown']}").expect(422);
        api.delete(endpoint).expect(204);

        assertThat(storedEvents())
                .containsExactly(
                        "endpoint.created",
                        "endpoint.updated",
                        "endpoint.updated",
                        "endpoint.disabled",
                        "endpoint.updated",
                        "endpoint.enabled",
                        "endpoint.deleted");
        for (Receiver.Request event : operations.awaitRequests(7)) {
            new com.svix.Webhook(secret).verify(event.text(), event.headerLists());
            assertThat(Stream.of("appId", "appUid", "endpointId", "endpointUid")
                            .map(field -> event.json().path("data").path(field).asText()))
                    .containsExactly(TestTenant.idOf(app), "shop", TestTenant.idOf(endpoint), "main");
        }
        assertThat(dataOf("endpoint.disabled").path("trigger").asText()).isEqualTo("manual");
    }

    @Test
    void tellsOfFailingExhaustedAndRecoveredDeliveries() {
        String endpoint = tenant.endpoint(app, receiver.answering(500, 500, 500, 503, 502, 200));
        tenant.operationalEndpoint(operations, "'eventTypes': ['message.attempt.*']");
        tenant.eventType("a");
        api.put(
                        "/api/v1/event-type/a/retry-schedule",
                        Map.of("retrySchedule", Collections.nCopies(4, Map.of("secs", 0))))
                .expect(200);

        String id = tenant.send(app, "{'eventType': 'a', 'eventId': 'e1', 'payload': {}}");
        JsonNode exhausted = dataOf("message.attempt.exhausted");
        api.post(app + "/msg/" + id + "/endpoint/" + TestTenant.idOf(endpoint) + "/resend", null)
                .expect(202);

        assertThat(Stream.of("msgId", "msgEventId", "endpointId")
                        .map(field -> exhausted.path(field).asText()))
                .containsExactly(id, "e1", TestTenant.idOf(endpoint));
        assertThat(Stream.of("failing", "exhausted", "recovered")
                        .map(kind -> dataOf("message.attempt." + kind)
                                .at("/lastAttempt/responseStatusCode")
                                .asInt()))
                .containsExactly(503, 502, 200);
        assertThat(storedEvents()).hasSize(3);
    }

    @Test
    void tellsOfAFourthFailureThatIsAlsoTheLast() {
        tenant.endpoint(app, receiver.answering(500));
        tenant.operationalEndpoint(operations, "'eventTypes': ['message.attempt.*']");
        tenant.eventType("order.paid");
        api.put(
                        "/api/v1/event-type/order.paid/retry-schedule",
                        Map.of("retrySchedule", Collections.nCopies(3, Map.of("secs", 0))))
                .expect(200);

        tenant.send(app);

        assertThat(dataOf("message.attempt.exhausted")).isEqualTo(dataOf("message.attempt.failing"));
        assertThat(storedEvents()).containsExactly("message.attempt.failing", "message.attempt.exhausted");
    }

    @Test
    void tellsOfTheRecoveryOfAFailingDeliveryThatWasCanceled() {
        String endpoint = tenant.endpoint(app, receiver.answering(500, 500, 500, 500, 200));
        api.patch(endpoint + "/delivery", "{'ordered': true}").expect(200);
        tenant.eventType("order.paid");
        api.put(
                        "/api/v1/event-type/order.paid/retry-schedule",
                        "{'retrySchedule': [{'secs': 0}, {'secs': 0}, {'secs': 0}, {'secs': 3600}]}")
                .expect(200);
        tenant.operationalEndpoint(operations, "'eventTypes': ['message.attempt.*']");
        String id = tenant.send(app);
        dataOf("message.attempt.failing");
        api.post(endpoint + "/blocking/" + id + "/skip", null).expect(204);

        api.post(app + "/msg/" + id + "/endpoint/" + TestTenant.idOf(endpoint) + "/resend", null)
                .expect(202);

        assertThat(dataOf("message.attempt.recovered").path("msgId").asText()).isEqualTo(id);
    }

    @Test
    void tellsOfAutomaticDisablingAndFinishedTasks() {
        tenant.endpoint(app, receiver.answering(410));
        tenant.operationalEndpoint(operations, "'filterTypes': ['endpoint.disabled', 'background_task.finished']");

        tenant.send(app);
        assertThat(dataOf("endpoint.disabled").toString()).contains("\"trigger\":\"automatic\"", "\"failSince\":\"20");
        String task = api.post(app + "/msg/expunge-all-contents", null)
                .expect(202)
                .path("id")
                .asText();

        assertThat(dataOf("background_task.finished"))
                .hasToString(
                        "{\"taskId\":\"" + task
                                + "\",\"task\":\"application.purge_content\",\"status\":\"finished\",\"data\":{\"messagesPurged\":1}}");
    }

    @Test
    void nothingIsSaidAboutOperationalEndpointsThemselves() {
        tenant.operationalEndpoint(operations, "'description': ''");
        String gone = tenant.operationalEndpoint(new Receiver().answering(410), "'description': ''");
        api.post(gone + "/secret/rotate", null).expect(204);

        tenant.endpoint(app, receiver);

        Eventually.holds(() ->
                assertThat(api.get(gone).json().path("disabled").asBoolean()).isTrue());
        api.delete(gone).expect(204);
        assertThat(storedEvents()).containsExactly("endpoint.created");
    }

    @Test
    void theHiddenApplicationIsOutOfReachAndFiltersNameKnownEvents() {
        String hidden = "/api/v1/app/"
                + sql.one(
                        "select id from postrider.application where tenant_id = ? and operational",
                        row -> row.text("id"),
                        tenant.id());

        api.get(hidden).expect(404);
        api.get(hidden + "/msg").expect(404);
        api.post(
                        "/api/v1/operational-webhook/endpoint",
                        Map.of("url", operations.url(), "eventTypes", List.of("order.paid")))
                .expectInvalid("body.eventTypes.0");
    }

    private JsonNode dataOf(String type) {
        Supplier<Optional<JsonNode>> event = () -> operations.requests().stream()
                .map(Receiver.Request::json)
                .filter(body -> body.path("type").asText().equals(type))
                .findFirst();
        Eventually.holds(() -> assertThat(event.get()).as(type).isPresent());
        return event.get().orElseThrow().path("data");
    }

    /** Events are stored with their cause, so this needs no waiting. */
    private List<String> storedEvents() {
        return sql.list("""
                select event_type from postrider.message m join postrider.application a on a.id = m.app_id
                where a.tenant_id = ? and a.operational order by m.id""", row -> row.text("event_type"), tenant.id());
    }
}

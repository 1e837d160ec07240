package dev.postrider.upgrade.data;

import static dev.postrider.upgrade.data.SampleAccount.SHOP;
import static dev.postrider.upgrade.data.SampleAccount.TENANT;
import static dev.postrider.upgrade.data.SampleEndpoints.path;

import dev.postrider.testing.Api;
import dev.postrider.testing.TestPostgres;
import dev.postrider.testing.TestTenant;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Has a release bring deliveries into every state. Its methods are the steps, in order. */
final class SampleMessages {
    static final String CONSUMER = SHOP + "/polling-endpoint/polled/consumer/warehouse";
    static final RecordedCall.Request WITH_EVENT_ID = new RecordedCall.Request(
            TENANT,
            "POST",
            SHOP + "/msg",
            null,
            message("customised", "'eventId': 'order-1', 'tags': ['gift'], 'payload': {'amount': 1}"));

    /** A message's key and that of any other request are stored in different ways. */
    static final List<RecordedCall.Request> IDEMPOTENT = List.of(
            new RecordedCall.Request(
                    TENANT,
                    "POST",
                    SHOP + "/msg",
                    Map.of("Idempotency-Key", "a-message"),
                    message("paused", "'payload': {'amount': 2}")),
            new RecordedCall.Request(
                    TENANT, "POST", "/api/v1/app", Map.of("Idempotency-Key", "an-application"), "{'name': 'Kiosk'}"));

    /** Parsing it and writing it again would change it. */
    private static final String PAYLOAD = "'payload': { 'z':1.10,  'amount': 42e2, 'text': 'é \\u00e9 📦 \\t \\\\N' }";

    private final SampleAccount account;
    private final SampleEndpoints endpoints;
    private final TestTenant tenant;
    private final Api api;

    SampleMessages(SampleAccount account, SampleEndpoints endpoints) {
        this.account = account;
        this.endpoints = endpoints;
        tenant = account.tenant;
        api = tenant.api();
    }

    /** Ends with an attempt in flight. */
    void sendWithWorker() {
        send(
                "customised",
                PAYLOAD + ", 'deliverAt': '" + Instant.now().plusSeconds(SampleEndpoints.WAIT_SECONDS) + "'");
        List.of("retrying", "failed", "recovering", "aborting", "unreachable").forEach(name -> attempt(name, PAYLOAD));
        String recovered = attempt("recovered", PAYLOAD);
        api.post(SHOP + "/msg/" + recovered + "/endpoint/recovered/resend", null)
                .expect(202);
        tenant.awaitAttempts(SHOP, recovered, 2);
        attempt("ordered", inLine("a", 1));
        tenant.awaitAttempts(
                SHOP,
                WITH_EVENT_ID
                        .send(api.server(), account.tokens)
                        .expect(202)
                        .path("id")
                        .asText(),
                1);
        attempt("customised", PAYLOAD + ", 'payloadRetentionHours': 2");
        api.delete(SHOP + "/msg/" + attempt("customised", PAYLOAD) + "/content").expect(204);
        tenant.awaitTask(api.put("/api/v1/stats/usage/event-types", null).expect(202));

        send("stalled", PAYLOAD);
        endpoints.receivers.get("stalled").awaitFirst();
    }

    /** Gives the iterator of a reader that keeps its own position. */
    String poll() {
        send("polled", PAYLOAD);
        send("polled", PAYLOAD);
        long offset = api.list(CONSUMER + "?limit=1").get(0).path("offset").asLong();
        api.post(CONSUMER + "/commit", Map.of("offset", offset)).expect(204);
        api.get(SHOP + "/polling-endpoint/polled/consumer/shipping?limit=1&lease_duration_ms=300000")
                .expect(200);
        String iterator = api.get(SHOP + "/poller/polled?limit=1")
                .expect(200)
                .path("iterator")
                .asText();
        send("polled", PAYLOAD);
        return iterator;
    }

    void sendWithoutWorker() {
        List.of("customised", "secured", "paused", "disabled").forEach(name -> send(name, PAYLOAD));
        send("transformed", PAYLOAD + ", 'transformationsParams': {'room': 'sales'}");
        send(
                "customised",
                "'payload': {}, 'transformationsParams': {'rawPayload': 'id,amount\\r\\n1,42', 'headers': {'content-type': 'text/csv'}}");
        List.of(inLine("b", 1), inLine("a", 2), inLine("b", 2), inLine("a", 3), inLine("b", 3))
                .forEach(fields -> send("ordered", fields));
        IDEMPOTENT.forEach(request -> request.send(api.server(), account.tokens));
        api.post(SHOP + "/msg/order-1/endpoint/customised/resend", null).expect(202);
        api.post(path("recovering") + "/recover", Map.of("since", Instant.now().minus(Duration.ofHours(1))))
                .expect(202);
        api.patch(path("disabled"), "{'disabled': true}").expect(200);
        api.post(path("paused") + "/send-example", "{'eventType': 'svix.ping'}").expect(202);
        // Deleted, and not yet erased.
        send("deleted", PAYLOAD);
        api.delete(path("deleted")).expect(204);
        api.delete(tenant.app()).expect(204);
        tenant.operator()
                .delete("/admin/v1/tenant/"
                        + TestTenant.create(tenant.operator()).id())
                .expect(204);
    }

    /** Any node would fold the tally that this leaves within a second. */
    void sendWithoutNode(TestPostgres postgres) {
        TestPostgres.execute(postgres.superuserUrl(), "create role billing_service");
        TestPostgres.execute(postgres.url(), """
                select postrider.grant_send('billing_service', '%1$s');
                select postrider.send('%1$s', 'shop', 'order.paid', '{"line": "a", "place": 4}',
                                      channels => '{ordered}', ordering_key => 'a', idempotency_key => 'from-sql')""".formatted(tenant.id()));
    }

    private String attempt(String endpoint, String fields) {
        String id = send(endpoint, fields);
        tenant.awaitAttempts(SHOP, id, 1);
        return id;
    }

    private String send(String endpoint, String fields) {
        return tenant.send(SHOP, message(endpoint, fields));
    }

    private static String message(String endpoint, String fields) {
        return "{'eventType': 'order.paid', 'channels': ['" + endpoint + "'], " + fields + "}";
    }

    private static String inLine(String line, int place) {
        return "'orderingKey': '%1$s', 'payload': {'line': '%1$s', 'place': %2$d}".formatted(line, place);
    }
}

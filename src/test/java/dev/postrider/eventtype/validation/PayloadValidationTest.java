package dev.postrider.eventtype.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Complaints;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class PayloadValidationTest extends ApiTest {
    private static final String TYPE = "/api/v1/event-type/order.paid";
    private static final String BAD = "{'eventType': 'order.paid', 'payload': {'amount': 'much'}}";

    @BeforeEach
    void registerType() {
        putSchema("{'required': ['amount'], 'properties': {'amount': {'type': 'integer'}}}")
                .expect(201);
    }

    @Test
    void appliesAtOnceAndOnlyToTheTypeAndTenantThatOptedIn() {
        assertThat(api.get(TYPE + "/validation").expect(200)).hasToString("{\"enabled\":false}");
        tenant.send(app, BAD);

        enable(true);

        assertThat(api.post(app + "/msg", BAD).expectInvalid("body.payload.amount"))
                .isEqualTo("string found, integer expected");
        tenant.send(app);
        tenant.send(app, BAD.replace("order.paid", "order.other"));
        TestTenant other = TestTenant.create(operator);
        other.send(other.app(), BAD);
        assertThat(api.list(app + "/msg")).hasSize(3);
        enable(false);
        tenant.send(app, BAD);
    }

    @Test
    void survivesAPutAndFollowsTheNewSchema() {
        enable(true);
        api.post(app + "/msg", BAD).expect(422);

        putSchema("{'properties': {'amount': {'type': 'string'}}}").expect(200);

        tenant.send(app, BAD);
        api.post(app + "/msg", "{'eventType': 'order.paid', 'payload': {'amount': 1}}")
                .expectInvalid("body.payload.amount");
        api.put(TYPE, "{'description': 'No schema'}").expect(200);
        assertThat(api.get(TYPE + "/validation").json().path("enabled").asBoolean())
                .isTrue();
        tenant.send(app);
    }

    @Test
    void aChangeMadeOnAnotherNodeArrives() {
        tenant.send(app, BAD);

        sql.execute("update postrider.event_type set validate_payloads = true where tenant_id = ?", tenant.id());

        Eventually.holds(() -> api.post(app + "/msg", BAD).expect(422));
    }

    @Test
    void checksRawPayloadsAndBroadcasts() {
        enable(true);

        api.post(app + "/msg", raw("{\"amount\": 1}")).expect(202);
        api.post(app + "/msg", raw("{}")).expectInvalid("body.payload.amount");
        assertThat(api.post(app + "/msg", raw("<xml/>")).expectInvalid("body.payload"))
                .startsWith("must be JSON");
        api.post(app + "/msg", raw("")).expectInvalid("body.payload");
        api.post("/api/v1/msg/broadcast", BAD).expectInvalid("body.payload.amount");
    }

    @Test
    void judgesEachOfManyConcurrentMessages() {
        enable(true);

        assertThat(concurrently(
                        16,
                        i -> api.post(app + "/msg", i % 2 == 0 ? BAD : BAD.replace("'much'", "1"))
                                .status()))
                .isEqualTo(IntStream.range(0, 16)
                        .mapToObj(i -> i % 2 == 0 ? 422 : 202)
                        .toList());
    }

    @Test
    void neverFetchesWhatASchemaNames() {
        putSchema("{'$schema': '%s', '$id': '%<s', 'required': ['amount']}".formatted(receiver.url()))
                .expect(200);
        enable(true);
        tenant.send(app);
        String remote = "{'properties': {'amount': {'$ref': '" + receiver.url() + "'}}}";

        putSchema(remote).expectInvalid("body.schemas.1.properties.amount.$ref");
        enable(false);
        putSchema(remote).expect(200);
        api.put(TYPE + "/validation", "{'enabled': true}").expectInvalid("body.schemas.1.properties.amount.$ref");

        assertThat(receiver.requests()).isEmpty();
    }

    @Test
    void aStoredSchemaThatIsPastALimitChecksNothingAndIsTriedAgainEachMinute() {
        String store = "update postrider.event_type set validate_payloads = true, schemas = ? where tenant_id = ?";
        String schemas = "{\"1\": {\"required\": [\"to\"], \"pattern\": \"%s\"}}";
        sql.execute(store, schemas.formatted("^([a-z]{1,1000})(,([a-z]{1,1000})){0,40}$"), tenant.id());
        try (Complaints complaints = new Complaints()) {
            tenant.send(app, BAD);
            api.post("/api/v1/msg/broadcast", BAD).expect(202);
            clock.advance(Duration.ofMinutes(1));
            tenant.send(app, BAD);
            assertThat(complaints.about(PayloadValidation.class.getPackageName()))
                    .singleElement()
                    .asString()
                    .contains("order.paid", tenant.id(), "unchecked", "100000");
        }

        // The same version now compiles, as after a timeout.
        sql.execute(store, schemas.formatted("a"), tenant.id());
        clock.advance(Duration.ofMinutes(1));
        api.post(app + "/msg", BAD).expectInvalid("body.payload.to");
    }

    @Test
    void needsASchema() {
        api.put(TYPE, "{'description': ''}").expect(200);

        api.put(TYPE + "/validation", "{'enabled': true}").expectInvalid("body.enabled");
        api.put(TYPE + "x/validation", "{'enabled': true}").expectError(404, "not_found");
    }

    private Api.Answer putSchema(String schema) {
        return api.put(TYPE, "{'description': '', 'schemas': {'1': " + schema + "}}");
    }

    private void enable(boolean enabled) {
        assertThat(api.put(TYPE + "/validation", Map.of("enabled", enabled))
                        .expect(200)
                        .path("enabled")
                        .asBoolean())
                .isEqualTo(enabled);
    }

    private static Object raw(String payload) {
        return Map.of(
                "eventType", "order.paid", "payload", Map.of(), "transformationsParams", Map.of("rawPayload", payload));
    }
}

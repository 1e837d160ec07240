package dev.postrider.message;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A repeat gets the first answer, also when it would no longer be accepted as a new message. */
@QuarkusTest
class RepeatedSendTest extends ApiTest {
    @Test
    void afterItsTimeHasComeNear() {
        Object message = Map.of(
                "eventType",
                "a",
                "payload",
                Map.of(),
                "deliverAt",
                clock.instant().plusSeconds(90));
        JsonNode first = send(app, "one", message).expect(202);
        clock.advance(Duration.ofSeconds(60));

        assertThat(send(app, "one", message).expect(202)).isEqualTo(first);
        send(app, "another", message).expectInvalid("body.deliverAt");
        send(tenant.app(), "one", message).expectInvalid("body.deliverAt");
        send("/api/v1/app/missing", "one", message).expectInvalid("body.deliverAt");
    }

    @Test
    void afterItsEventTypeHasBegunToValidate() {
        String message = "{'eventType': 'a', 'payload': {}}";
        JsonNode first = send(app, "one", message).expect(202);
        String firstBySql = sendBySql("null");
        api.post(
                        "/api/v1/event-type",
                        "{'name': 'a', 'description': '', 'schemas': {'1': {'type': 'object', 'required': ['id']}}}")
                .expect(201);
        api.put("/api/v1/event-type/a/validation", "{'enabled': true}").expect(200);

        assertThat(send(app, "one", message).expect(202)).isEqualTo(first);
        assertThat(sendBySql("null")).isEqualTo(firstBySql);
        send(app, "another", message).expect(422);
    }

    @Test
    void inSqlAfterItsTimeHasComeNear() {
        String first = sendBySql("now() + interval '90 seconds'");

        assertThat(sendBySql("now() + interval '30 seconds'")).isEqualTo(first);
    }

    private Api.Answer send(String to, String key, Object message) {
        return api.call("POST", to + "/msg", message, Map.of("Idempotency-Key", key));
    }

    private String sendBySql(String deliverAt) {
        return sql.one(
                "select postrider.send(?, ?, 'a', '{}', idempotency_key => 'one', deliver_at => %s) as id"
                        .formatted(deliverAt),
                row -> row.text("id"),
                tenant.id(),
                TestTenant.idOf(app));
    }
}

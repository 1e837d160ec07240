package dev.postrider.message.broadcast;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class BroadcastTest extends ApiTest {
    private static final String BROADCAST = "/api/v1/msg/broadcast";

    @Test
    void reachesEveryApplicationOfTheTenantButOneThatHadTheEventId() {
        tenant.endpoint(app, receiver);
        String withoutEndpoints = tenant.app();
        tenant.send(tenant.app(), "{'eventType': 'a', 'eventId': 'e1', 'payload': {}}");
        api.delete(tenant.app()).expect(204);
        TestTenant other = TestTenant.create(operator);
        String foreign = other.app();

        JsonNode task =
                tenant.awaitTask(api.post(BROADCAST, "{'eventType': 'a', 'eventId': 'e1', 'payload': {'n':  1.0}}")
                        .expect(202));

        assertThat(task.path("task").asText()).isEqualTo("message.broadcast");
        assertThat(task.path("data").findValuesAsText("appId"))
                .containsExactly(TestTenant.idOf(app), TestTenant.idOf(withoutEndpoints));
        assertThat(receiver.awaitFirst().text()).isEqualTo("{\"n\":  1.0}");
        assertThat(receiver.awaitFirst().messageId())
                .isEqualTo(task.at("/data/messagesCreated/0/msgId").asText());
        assertThat(other.api().list(foreign + "/msg")).isEmpty();
    }

    @Test
    void itsFieldsAreRefusedJustAsThoseOfAMessage() {
        String body = """
                {'eventType': 'a b', 'eventId': '', 'channels': ['a', null, '!'],
                 'payloadRetentionPeriod': 91, 'payloadRetentionHours': 0}""";

        assertThat(api.post(BROADCAST, body).expect(422).path("detail"))
                .hasSize(7)
                .isEqualTo(api.post(app + "/msg", body).expect(422).path("detail"));
    }

    @Test
    void aLargePayloadTakesSeveralStepsAndGoesToEachOnce() {
        List<String> apps = Stream.concat(
                        Stream.of(app), Stream.generate(tenant::app).limit(8))
                .toList();

        JsonNode task = tenant.awaitTask(api.post(
                        BROADCAST, Map.of("eventType", "a", "payload", Map.of("a", "x".repeat(1_000_000))))
                .expect(202));

        assertThat(task.at("/data/messageCount").asInt()).isEqualTo(9);
        assertThat(task.path("progress")).hasToString("{\"done\":9,\"total\":9}");
        assertThat(apps)
                .allMatch(each -> api.list(each + "/msg?with_content=false").size() == 1);
    }
}

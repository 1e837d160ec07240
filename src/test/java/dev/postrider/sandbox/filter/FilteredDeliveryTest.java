package dev.postrider.sandbox.filter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class FilteredDeliveryTest extends ApiTest {
    private static final String LARGE = "{'eventType': 'order.paid', 'payload': {'amount': 100.5}}";
    private static final String SMALL = "{'eventType': 'order.paid', 'payload': {'amount': 100}}";

    private String endpoint;

    @BeforeEach
    void filter() {
        endpoint = tenant.endpoint(app, receiver);
        setFilter("payload.amount > 100 && eventType.startsWith('order.')");
    }

    @Test
    void whatDoesNotMatchLeavesNoTrace() {
        tenant.send(app, SMALL);
        tenant.send(app, "{'eventType': 'order.paid', 'payload': {}}");
        tenant.send(app, "{'eventType': 'refund.paid', 'payload': {'amount': 500}}");
        String wanted = tenant.send(app, LARGE);

        tenant.awaitDelivery(endpoint, wanted, "success");
        Eventually.holds(() -> assertThat(api.list(endpoint + "/msg", "id")).containsExactly(wanted));
        assertThat(receiver.messageIds()).containsExactly(wanted);
    }

    @Test
    void aResendAndAnExamplePassIt() {
        String unwanted = tenant.send(app, SMALL);

        api.post(app + "/msg/" + unwanted + "/endpoint/" + TestTenant.idOf(endpoint) + "/resend", null)
                .expect(202);
        String example = api.post(endpoint + "/send-example", "{'eventType': 'svix.ping'}")
                .expect(202)
                .path("id")
                .asText();

        receiver.awaitRequests(2);
        assertThat(receiver.messageIds()).containsExactlyInAnyOrder(unwanted, example);
    }

    @Test
    void aNewFilterDoesNotDropARetry() {
        receiver.answering(500, 200);
        String id = tenant.send(app, LARGE);
        tenant.awaitAttempts(app, id, 1);

        setFilter("false");
        clock.advance(Duration.ofSeconds(6));

        tenant.awaitDelivery(endpoint, id, "success");
    }

    @Test
    void canBeTriedOnAStoredMessageOrAPayload() {
        String route = endpoint + "/filter/simulate";
        String id = tenant.send(app, "{'eventType': 'order.paid', 'tags': ['vip'], 'payload': {'amount': 7}}");

        assertThat(api.post(route, Map.of("msgId", id))
                        .expect(200)
                        .path("matches")
                        .asBoolean())
                .isFalse();
        assertThat(api.post(route, Map.of("msgId", id, "filter", "'vip' in tags"))
                        .expect(200)
                        .path("matches")
                        .asBoolean())
                .isTrue();
        assertThat(api.post(route, LARGE).expect(200).path("matches").asBoolean())
                .isTrue();
        assertThat(api.post(route, "{'eventType': 'order.paid', 'payload': {}}")
                        .expect(200)
                        .path("error")
                        .asText())
                .contains("amount");
        assertThat(api.post(route, Map.of("filter", "payload.")).expectInvalid("body.filter"))
                .contains("line 1");
        api.post(route, Map.of("msgId", id, "eventType", "a")).expectInvalid("body.msgId");
        api.post(route, Map.of("msgId", tenant.send(tenant.app()))).expectError(404, "not_found");
        api.delete(app + "/msg/" + id + "/content").expect(204);
        api.post(route, Map.of("msgId", id)).expectError(400, "missing_payload");
    }

    private void setFilter(String filter) {
        api.patch(endpoint + "/delivery", Map.of("filter", filter)).expect(200);
    }
}

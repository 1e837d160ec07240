package dev.postrider.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class RetryTest extends ApiTest {
    private static final List<Duration> SCHEDULE = Stream.of("5S", "5M", "30M", "2H", "5H", "10H", "10H")
            .map(gap -> Duration.parse("PT" + gap))
            .toList();

    @Test
    void aScheduleThatChangesDuringAnAttemptAppliesToItsFailure() {
        String changed = tenant.endpoint(app, receiver.holding());
        String id = tenant.send(app);
        receiver.awaitFirst();

        api.patch(changed + "/delivery", "{'retrySchedule': []}").expect(200);
        receiver.release(500);

        assertThat(tenant.awaitAttempts(app, id, 1)).hasSize(1);
        assertThat(tenant.delivery(changed, id).path("endReason").asText()).isEqualTo("retries_exhausted");
    }

    @Test
    void triesEightTimesOnScheduleAndThenFails() {
        String endpoint = tenant.endpoint(app, receiver.answering(500));
        String id = tenant.send(app);

        for (int failures = 1; failures <= SCHEDULE.size(); failures++) {
            JsonNode last = tenant.awaitAttempts(app, id, failures).get(failures - 1);
            Duration gap = SCHEDULE.get(failures - 1);
            Instant due = nextAttempt(endpoint, id);
            assertThat(Duration.between(endOf(last), due)).isBetween(gap, gap.plus(gap.dividedBy(10)));
            clock.advanceTo(due);
        }

        assertThat(tenant.awaitDelivery(endpoint, id, "fail").path("endReason").asText())
                .isEqualTo("retries_exhausted");
        assertThat(receiver.messageIds()).hasSize(8).containsOnly(id);
    }

    @Test
    void threeFailuresAndThenSuccessIsDeliveredAfter35MinutesAnd5Seconds() {
        String endpoint = tenant.endpoint(app, receiver.answering(500, 404, 302, 204));
        String id = tenant.send(app);

        for (int failures = 1; failures <= 3; failures++) {
            tenant.awaitAttempts(app, id, failures);
            clock.advanceTo(nextAttempt(endpoint, id));
        }

        List<JsonNode> attempts = tenant.awaitAttempts(app, id, 4);
        Duration expected = Duration.ofMinutes(35).plusSeconds(5);
        assertThat(Duration.between(startOf(attempts.get(0)), startOf(attempts.get(3))))
                .isBetween(expected, expected.plus(expected.dividedBy(10)));
        assertThat(attempts)
                .extracting(attempt -> attempt.path("statusText").asText())
                .containsExactly("fail", "fail", "fail", "success");
        assertThat(tenant.delivery(endpoint, id).path("statusText").asText()).isEqualTo("success");
    }

    @Test
    void retriesOnlyTheEndpointThatFailed() {
        Receiver flaky = new Receiver().answering(500, 200);
        tenant.endpoint(app, receiver);
        String failing = tenant.endpoint(app, flaky);
        String id = tenant.send(app);
        tenant.awaitAttempts(app, id, 2);

        clock.advanceTo(nextAttempt(failing, id));

        tenant.awaitDelivery(failing, id, "success");
        assertThat(flaky.requests()).hasSize(2);
        assertThat(receiver.requests()).hasSize(1);
    }

    @Test
    void retryAfterDelaysARetry() {
        String endpoint = tenant.endpoint(
                app,
                receiver.behaving((request, response) -> response.setStatusCode(429)
                        .putHeader("Retry-After", "600")
                        .end()));
        String id = tenant.send(app);

        JsonNode attempt = tenant.awaitAttempts(app, id, 1).get(0);

        assertThat(Duration.between(endOf(attempt), nextAttempt(endpoint, id)).toSeconds())
                .isEqualTo(600);
    }

    @Test
    void theReceiverCanAbortAMessage() {
        String endpoint = tenant.endpoint(
                app,
                receiver.behaving((request, response) -> response.setStatusCode(400)
                        .putHeader("webhook-delivery", "abort-message")
                        .end()));

        String id = tenant.send(app);

        assertThat(tenant.awaitDelivery(endpoint, id, "canceled")
                        .path("endReason")
                        .asText())
                .isEqualTo("aborted_by_receiver");
        assertThat(api.list(endpoint + "/msg", "status"))
                .as("for SDKs that do not know canceled")
                .containsExactly("2");
    }

    @Test
    void aDeliveryWhosePayloadIsExpungedFailsVisibly() {
        String endpoint = tenant.endpoint(app, receiver.answering(500));
        String id = tenant.send(app);
        tenant.awaitAttempts(app, id, 1);

        api.delete(app + "/msg/" + id + "/content").expect(204);
        clock.advance(Duration.ofMinutes(6));

        assertThat(tenant.awaitDelivery(endpoint, id, "fail").path("endReason").asText())
                .isEqualTo("payload_expired");
    }

    private Instant nextAttempt(String endpoint, String id) {
        return Instant.parse(tenant.delivery(endpoint, id).path("nextAttempt").asText());
    }

    private static Instant startOf(JsonNode attempt) {
        return Instant.parse(attempt.path("timestamp").asText());
    }

    private static Instant endOf(JsonNode attempt) {
        return startOf(attempt).plusMillis(attempt.path("responseDurationMs").asLong());
    }
}

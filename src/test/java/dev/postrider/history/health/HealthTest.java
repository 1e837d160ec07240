package dev.postrider.history.health;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.json.Json;
import dev.postrider.testing.BrokenReceiverTest;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

@QuarkusTest
class HealthTest extends BrokenReceiverTest {
    @Test
    void followsTheEndpointThroughEachState() {
        assertThat(Json.MAPPER.convertValue(health(), HealthOut.class))
                .isEqualTo(new HealthOut(HealthOut.State.HEALTHY, null, null, null, 0, 0));

        configure("{'retrySchedule': []}");
        Instant first = timeOfAttempt(send(1).get(0));
        configure("{'retrySchedule': [86400]}");
        receiver.answering(404);
        Instant last = timeOfAttempt(send(2).get(1));
        assertThat(Json.MAPPER.convertValue(health(), HealthOut.class))
                .isEqualTo(new HealthOut(
                        HealthOut.State.FAILING,
                        first,
                        first.plus(Duration.ofDays(5)),
                        new HealthOut.LastFailure(
                                last, 404, null, "The server has nothing at this path. Check the endpoint's URL."),
                        2,
                        1));

        configure("{'paused': true}");
        assertThat(health().path("state").asText()).isEqualTo("paused");
        assertThat(health().path("disablesAt").isNull()).isTrue();

        configure("{'paused': false}");
        receiver.answering(200);
        send(1);
        assertThat(health().path("state").asText()).isEqualTo("healthy");
        assertThat(health().path("failingSince").isNull()).isTrue();

        api.patch(endpoint, "{'disabled': true}").expect(200);
        assertThat(health().path("state").asText()).isEqualTo("disabled");
        assertThat(health().path("failed").asInt()).isEqualTo(3);
    }

    @Test
    void saysWhyThereWasNoAnswer() {
        receiver.behaving((request, response) -> response.reset());
        send(1);

        assertThat(health().at("/lastFailure/statusCode").asInt(-1)).isZero();
        assertThat(health().at("/lastFailure/failure").asText()).isEqualTo("connection_closed");
        assertThat(health().at("/lastFailure/explanation").asText()).startsWith("The server closed the connection");
    }

    @Test
    void countsStopAtTheirLimit() {
        sql.execute("""
                insert into postrider.delivery (status, reason, endpoint_id, message_id, app_id)
                select 'failed', 'retries_exhausted', ?, 'msg_' || n, ? from generate_series(1, 10001) n""", endpointId(), TestTenant.idOf(app));

        assertThat(health().path("failed").asInt()).isEqualTo(10_000);
    }

    private Instant timeOfAttempt(String message) {
        return Instant.parse(
                tenant.awaitAttempts(app, message, 1).get(0).path("timestamp").asText());
    }
}

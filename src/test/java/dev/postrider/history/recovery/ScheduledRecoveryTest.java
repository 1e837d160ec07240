package dev.postrider.history.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.TestTenant;
import dev.postrider.testing.WorkerPass;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ScheduledRecoveryTest extends ApiTest {
    @Test
    void whatIsRecoveredOrReplayedGoesAtItsTime() {
        String endpoint = tenant.endpoint(app, receiver);
        Instant now = clock.instant();
        Object message = Map.of("eventType", "a", "payload", Map.of(), "deliverAt", now.plus(Duration.ofHours(20)));
        String failed = tenant.send(app, message);
        api.patch(endpoint, "{'disabled': true}").expect(200);
        String missed = tenant.send(app, message);
        api.patch(endpoint, "{'disabled': false}").expect(200);

        for (String route : List.of("/recover", "/replay-missing")) {
            tenant.awaitTask(api.post(endpoint + route, Map.of("since", now.minusSeconds(60)))
                    .expect(202));
        }
        clock.advance(Duration.ofHours(19));
        WorkerPass.await(tenant);
        assertThat(receiver.requests()).isEmpty();
        clock.advance(Duration.ofHours(1));

        receiver.awaitRequests(2);
        assertThat(receiver.messageIds()).containsExactlyInAnyOrder(failed, missed);
    }

    @Test
    void aReplayOfWhatIsPendingPassesOverWhatWaitsForItsTime() {
        String endpoint = tenant.endpoint(app, receiver);
        Instant now = clock.instant();
        tenant.send(app, Map.of("eventType", "a", "payload", Map.of(), "deliverAt", now.plus(Duration.ofHours(20))));

        JsonNode task =
                tenant.awaitTask(api.post(endpoint + "/bulk-replay", Map.of("since", now.minusSeconds(60), "status", 1))
                        .expect(202));

        assertThat(task.at("/data/messagesSent").asInt(-1)).isZero();
    }

    @Test
    void oneThatIsResentMeanwhileLeavesItsLine() {
        String endpoint = tenant.endpoint(app, receiver);
        api.patch(endpoint + "/delivery", "{'ordered': true}").expect(200);
        Instant now = clock.instant();
        String far = tenant.send(
                app, Map.of("eventType", "a", "payload", Map.of(), "deliverAt", now.plus(Duration.ofHours(20))));
        api.patch(endpoint, "{'disabled': true}").expect(200);
        api.patch(endpoint, "{'disabled': false}").expect(200);
        tenant.awaitTask(api.post(endpoint + "/recover", Map.of("since", now.minusSeconds(60)))
                .expect(202));
        String next = tenant.send(app);

        api.post(app + "/msg/" + far + "/endpoint/" + TestTenant.idOf(endpoint) + "/resend", null)
                .expect(202);

        receiver.awaitRequests(2);
        assertThat(receiver.messageIds()).containsExactly(far, next);
    }
}

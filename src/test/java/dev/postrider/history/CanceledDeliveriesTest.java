package dev.postrider.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a caller sees that does not ask for the status canceled. */
@QuarkusTest
class CanceledDeliveriesTest extends ApiTest {
    private static final Map<String, Object> CANCELING =
            Map.of("enabled", true, "code", "function handler(w) { w.cancel = true; return w; }");

    @Test
    void showAsFailUnlessATransformationCanceledThem() {
        String endpoint = tenant.endpoint(app, receiver);
        api.patch(endpoint + "/delivery", "{'ordered': true, 'retrySchedule': []}")
                .expect(200);
        String succeeded = tenant.send(app);
        tenant.awaitDelivery(endpoint, succeeded, "success");
        receiver.behaving((request, response) -> response.setStatusCode(500)
                .putHeader("webhook-delivery", "abort-message")
                .end());
        String aborted = tenant.send(app);
        tenant.awaitDelivery(endpoint, aborted, "canceled");
        receiver.answering(500);
        String failed = tenant.send(app);
        tenant.awaitDelivery(endpoint, failed, "fail");
        api.patch(endpoint + "/transformation", CANCELING).expect(204);
        String transformed = tenant.send(app);
        tenant.awaitDelivery(endpoint, transformed, "canceled");
        api.patch(endpoint + "/delivery", "{'paused': true}").expect(200);
        String skipped = tenant.send(app);
        api.post(endpoint + "/blocking/" + skipped + "/skip", null).expect(204);
        String orphaned = tenant.send(app);

        String list = endpoint + "/msg?";
        assertThat(api.list(endpoint + "/msg", "statusText"))
                .containsExactly("pending", "fail", "success", "fail", "fail", "success");
        assertThat(api.list(list + "status=2", "id")).containsExactly(skipped, failed, aborted);
        assertThat(api.list(list + "status=2&limit=2", "id")).containsExactly(skipped, failed);
        assertThat(api.list(list + "status=0", "id")).containsExactly(transformed, succeeded);
        assertThat(api.list(list + "status=4", "id")).containsExactly(skipped, transformed, aborted);
        assertThat(api.list(list + "status=2&expanded_statuses=true", "id")).containsExactly(failed);
        assertThat(api.list(list + "status=0&expanded_statuses=true", "id")).containsExactly(succeeded);

        api.delete(endpoint).expect(204);
        for (String id : List.of(aborted, skipped, orphaned)) {
            assertThat(api.list(app + "/msg/" + id + "/endpoint", "status")).containsExactly("2");
        }
    }

    @ParameterizedTest
    @CsvSource({"false, skipped", "true, canceled_by_transformation"})
    void aFailureThatIsCanceledWhenItIsRecoveredIsNotRecoveredAgain(boolean byScript, String reason) {
        String endpoint = tenant.endpoint(app, receiver);
        api.patch(endpoint + "/delivery", "{'ordered': true, 'paused': true}").expect(200);
        api.patch(endpoint + "/transformation", CANCELING).expect(204);
        String id = tenant.send(app);
        api.patch(endpoint, "{'disabled': true}").expect(200);
        tenant.awaitDelivery(endpoint, id, "fail");
        api.patch(endpoint, "{'disabled': false}").expect(200);
        assertThat(recover(endpoint)).isOne();

        if (byScript) {
            api.patch(endpoint + "/delivery", "{'paused': false}").expect(200);
        } else {
            api.post(endpoint + "/blocking/" + id + "/skip", null).expect(204);
        }

        assertThat(tenant.awaitDelivery(endpoint, id, "canceled")
                        .path("endReason")
                        .asText())
                .isEqualTo(reason);
        JsonNode stats = api.get(endpoint + "/stats").expect(200);
        assertThat(List.of(stats.path("fail").asInt(), stats.path("canceled").asInt()))
                .containsExactly(0, 1);
        assertThat(recover(endpoint)).isZero();
    }

    @Test
    void aScriptThatCancelsARecoveryHidesNoFailedAttempt() {
        String endpoint = tenant.endpoint(app, receiver.answering(500));
        api.patch(endpoint + "/delivery", "{'retrySchedule': []}").expect(200);
        String id = tenant.send(app);
        tenant.awaitDelivery(endpoint, id, "fail");
        api.patch(endpoint + "/transformation", CANCELING).expect(204);

        assertThat(recover(endpoint)).isOne();

        Eventually.holds(() -> assertThat(sql.anyRow("select from postrider.outbox where message_id = ?", id))
                .isFalse());
        assertThat(api.list(endpoint + "/msg", "statusText")).containsExactly("fail");
    }

    private int recover(String endpoint) {
        return tenant.awaitTask(api.post(endpoint + "/recover", "{'since': '2020-01-01'}")
                        .expect(202))
                .at("/data/messagesSent")
                .asInt(-1);
    }
}

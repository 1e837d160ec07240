package dev.postrider.history.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Seed;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class RecoveryTest extends ApiTest {
    private static final String EVER = "{'since': '2020-01-01'}";

    private String endpoint;

    @BeforeEach
    void addEndpoint() {
        endpoint = withoutRetries(tenant, tenant.endpoint(app, receiver.answering(500)));
    }

    @Test
    void aResendIsOneManualAttemptThatCanTurnFailureIntoSuccess() {
        String id = failed();

        resend(id).expect(202);
        tenant.awaitAttempts(app, id, 2);
        assertThat(tenant.delivery(endpoint, id).path("statusText").asText()).isEqualTo("fail");
        receiver.answering(200);
        resend(id).expect(202);

        assertThat(tenant.awaitAttempts(app, id, 3))
                .extracting(attempt -> attempt.path("triggerType").asInt())
                .containsExactly(0, 1, 1);
        assertThat(tenant.delivery(endpoint, id).path("statusText").asText()).isEqualTo("success");
        assertThat(api.get(endpoint + "/stats").json().toString())
                .isEqualTo("{\"success\":1,\"pending\":0,\"sending\":0,\"fail\":0,\"canceled\":0}");
    }

    @Test
    void aFailedResendLeavesTheRetriesAloneAndASuccessfulOneEndsThem() {
        api.patch(endpoint + "/delivery", "{'retrySchedule': [3600]}").expect(200);
        String id = tenant.send(app);
        tenant.awaitAttempts(app, id, 1);
        JsonNode waiting = tenant.delivery(endpoint, id);

        resend(id).expect(202);
        tenant.awaitAttempts(app, id, 2);
        assertThat(tenant.delivery(endpoint, id)).isEqualTo(waiting);
        receiver.answering(200);
        resend(id).expect(202);

        tenant.awaitDelivery(endpoint, id, "success");
        assertThat(sql.anyRow("select from postrider.outbox where message_id = ?", id))
                .isFalse();
    }

    @Test
    void aResendIgnoresFilters() {
        Receiver other = new Receiver();
        String picky = tenant.endpoint(app, other, "'channels': ['north']");
        String id = failed();

        api.post(app + "/msg/" + id + "/endpoint/" + TestTenant.idOf(picky) + "/resend", "")
                .expect(202);

        tenant.awaitDelivery(picky, id, "success");
    }

    @Test
    void recoverResendsTheFailedMessagesOfItsWindowAndNoOthers() {
        failed();
        clock.advance(Duration.ofHours(1));
        Instant since = clock.instant();
        String first = failed();
        String expunged = failed();
        api.delete(app + "/msg/" + expunged + "/content").expect(204);
        receiver.answering(200);
        tenant.awaitDelivery(endpoint, tenant.send(app), "success");
        receiver.answering(500);
        String second = failed();
        clock.advance(Duration.ofHours(1));
        Instant until = clock.instant();
        failed();
        int before = receiver.answering(200).requests().size();

        JsonNode task = tenant.awaitTask(api.post(endpoint + "/recover", Map.of("since", since, "until", until))
                .expect(202));

        assertThat(task.path("status").asText()).isEqualTo("finished");
        assertThat(task.path("data").toString())
                .isEqualTo("{\"messagesSent\":2,\"messagesSkipped\":1,\"messagesWaiting\":0}");
        assertThat(task.path("progress").toString()).isEqualTo("{\"done\":3,\"total\":3}");
        assertThat(receiver.awaitRequests(before + 2).stream().skip(before).map(Receiver.Request::messageId))
                .containsExactlyInAnyOrder(first, second);
    }

    @Test
    void recoverWorksInStepsAndNeverDoublesWhatWaits() {
        int messages = 2 * ReplayWork.STEP + 100;
        Seed.failures(sql::execute, endpoint, messages, clock.instant());
        api.patch(endpoint + "/delivery", "{'paused': true}").expect(200);

        List<JsonNode> tasks = concurrently(
                        3, i -> api.post(endpoint + "/recover", EVER).expect(202))
                .stream()
                .map(tenant::awaitTask)
                .toList();

        assertThat(tasks.stream()
                        .mapToInt(task -> task.path("data").path("messagesSent").asInt())
                        .sum())
                .isEqualTo(messages);
        receiver.answering(200);
        api.patch(endpoint + "/delivery", "{'paused': false}").expect(200);
        receiver.awaitRequests(messages);
        Eventually.holds(() -> assertThat(api.list(endpoint + "/msg?status=2")).isEmpty());
        assertThat(receiver.messageIds()).hasSize(messages).doesNotHaveDuplicates();
    }

    @Test
    void replayMissingSendsWhatTheEndpointWantsAndNeverGot() {
        String missed = tenant.send(app, "{'eventType': 'a', 'payload': {}, 'channels': ['north']}");
        tenant.send(app);
        Receiver late = new Receiver();
        String added = tenant.endpoint(app, late, "'channels': ['north']");
        String got = tenant.send(app, "{'eventType': 'a', 'payload': {}, 'channels': ['north']}");
        tenant.awaitDelivery(added, got, "success");

        JsonNode task =
                tenant.awaitTask(api.post(added + "/replay-missing", EVER).expect(202));

        assertThat(task.path("task").asText()).isEqualTo("endpoint.replay");
        assertThat(task.path("data").path("messagesSent").asInt()).isEqualTo(1);
        tenant.awaitDelivery(added, missed, "success");
        assertThat(late.messageIds()).containsExactly(got, missed);
    }

    @Test
    void bulkReplayResendsWhatMatchesSuccessesIncluded() {
        failed();
        receiver.answering(404);
        failed();
        receiver.answering(200);
        tenant.awaitDelivery(
                endpoint, tenant.send(app, "{'eventType': 'user.created', 'payload': {}, 'tags': ['vip']}"), "success");

        assertThat(bulkReplay("'eventTypes': ['user.created', 'other']")).isEqualTo(1);
        assertThat(bulkReplay("'tag': 'none'")).isZero();
        assertThat(bulkReplay("'statusCodeClass': 400")).isEqualTo(1);
        assertThat(bulkReplay("'status': 2")).isEqualTo(1);
        assertThat(bulkReplay("'until': null")).isEqualTo(3);
    }

    @Test
    void sendsAnExampleToOneEndpointOnly() {
        api.post(
                        "/api/v1/event-type",
                        "{'name': 'a', 'description': '', 'schemas': {'1': {'examples': [{'n': 1}, {'n': 2}]}}}")
                .expect(201);
        tenant.eventType("bare");
        Receiver target = new Receiver();
        String picky = tenant.endpoint(app, target, "'channels': ['north']");

        String id = api.post(picky + "/send-example", "{'eventType': 'a', 'exampleIndex': 1}")
                .expect(202)
                .path("id")
                .asText();

        assertThat(target.awaitFirst().text()).isEqualTo("{\"n\":2}");
        assertThat(api.list(app + "/msg/" + id + "/endpoint", "id")).containsExactly(TestTenant.idOf(picky));
        api.post(picky + "/send-example", "{'eventType': 'bare'}").expectError(400, "invalid_scheme");
        api.post(picky + "/send-example", "{'eventType': 'unknown'}").expectError(404, "not_found");
    }

    @Test
    void refusesAWindowThatEndsBeforeItStarts() {
        api.post(endpoint + "/recover", "{'since': '2021-01-02', 'until': '2021-01-01'}")
                .expectInvalid("body.since");
    }

    @Test
    void theOperatorCountsFirstAndThenRecoversATenantOrEveryone() {
        // A window of its own, since the installation also holds other tests' failures.
        clock.advance(Duration.ofDays(20));
        Map<String, Object> window = Map.of("since", clock.instant());
        String disabled = withoutRetries(tenant, tenant.endpoint(app, receiver));
        String mine = failed();
        tenant.awaitDelivery(disabled, mine, "fail");
        api.patch(disabled, "{'disabled': true}").expect(200);
        Seed.failures(sql::execute, endpoint, ReplayWork.STEP + 1, clock.instant());
        TestTenant other = TestTenant.create(operator);
        String otherApp = other.app();
        String otherEndpoint = withoutRetries(other, other.endpoint(otherApp, receiver));
        String theirs = other.send(otherApp);
        other.awaitDelivery(otherEndpoint, theirs, "fail");
        receiver.answering(200);

        JsonNode counted = operator.post(
                        "/admin/v1/tenant/" + tenant.id() + "/recover",
                        Map.of("since", window.get("since"), "dryRun", true))
                .expect(200);
        assertThat(counted.toString())
                .isEqualTo(
                        "{\"deliveries\":1002,\"endpoints\":1,\"deliveriesOfDisabledEndpoints\":1,\"deliveriesWaiting\":0,\"task\":null}");

        JsonNode task = tenant.awaitTask(operator.post("/admin/v1/tenant/" + tenant.id() + "/recover", window)
                .expect(200)
                .path("task"));
        assertThat(task.path("data").path("messagesSent").asInt()).isEqualTo(1002);
        Eventually.holds(() -> assertThat(api.list(endpoint + "/msg?status=2")).isEmpty());
        assertThat(other.delivery(otherEndpoint, theirs).path("statusText").asText())
                .isEqualTo("fail");

        operator.post("/admin/v1/recover", window).expect(200);
        other.awaitDelivery(otherEndpoint, theirs, "success");
        assertThat(api.list("/api/v1/background-task"))
                .as("the SDKs do not know the operator's tasks")
                .isEmpty();
    }

    @Test
    void theOperatorResendsAndRecoversForATenant() {
        String resent = failed();
        String recovered = failed();
        receiver.answering(200);
        String asOperator = "/admin/v1/tenant/" + tenant.id() + "/app/" + TestTenant.idOf(app);

        operator.post(asOperator + "/msg/" + resent + "/endpoint/" + TestTenant.idOf(endpoint) + "/resend", "")
                .expect(202);
        tenant.awaitDelivery(endpoint, resent, "success");
        operator.post(asOperator + "/endpoint/" + TestTenant.idOf(endpoint) + "/recover", EVER)
                .expect(202);

        tenant.awaitDelivery(endpoint, recovered, "success");
        assertThat(api.list("/api/v1/audit-log?action=message.resend")
                        .get(0)
                        .path("actor")
                        .path("type")
                        .asText())
                .isEqualTo("operator");
    }

    private int bulkReplay(String fields) {
        JsonNode task = tenant.awaitTask(api.post(endpoint + "/bulk-replay", "{'since': '2020-01-01', " + fields + "}")
                .expect(202));
        Eventually.holds(() -> assertThat(
                        sql.anyRow("select from postrider.outbox where endpoint_id = ?", TestTenant.idOf(endpoint)))
                .isFalse());
        return task.path("data").path("messagesSent").asInt(-1);
    }

    private String failed() {
        String id = tenant.send(app);
        tenant.awaitDelivery(endpoint, id, "fail");
        return id;
    }

    private Api.Answer resend(String id) {
        return api.post(app + "/msg/" + id + "/endpoint/" + TestTenant.idOf(endpoint) + "/resend", "");
    }

    private static String withoutRetries(TestTenant owner, String endpoint) {
        owner.api().patch(endpoint + "/delivery", "{'retrySchedule': []}").expect(200);
        return endpoint;
    }
}

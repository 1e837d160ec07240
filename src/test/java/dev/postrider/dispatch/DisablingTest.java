package dev.postrider.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.endpoint.OutageDiscount;
import dev.postrider.history.stats.TallyRollup;
import dev.postrider.outbox.Lease;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DisablingTest extends ApiTest {
    @Inject
    TallyRollup tallies;

    @Inject
    OutageDiscount outages;

    private final Receiver operations = new Receiver();
    private final AtomicInteger status = new AtomicInteger(500);
    private String endpoint;

    @BeforeEach
    void addEndpoint() {
        tenant.operationalEndpoint(operations, "'eventTypes': ['endpoint.disabled']");
        endpoint = tenant.endpoint(
                app,
                receiver.behaving((request, response) ->
                        response.setStatusCode(status.get()).end()));
        // Without retries, each message is one attempt at a known time.
        api.patch(endpoint + "/delivery", "{'retrySchedule': []}").expect(200);
    }

    @Test
    void fiveDaysOfNothingButFailuresDisableItOnce() {
        Instant first = attemptAfter(Duration.ZERO);
        attemptAfter(Duration.ofDays(3));
        attemptAfter(Duration.ofHours(47));
        assertThat(isDisabled()).isFalse();

        attemptAfter(Duration.ofHours(2));

        Eventually.holds(
                () -> assertThat(api.get(endpoint).json().path("disabledReason").asText())
                        .isEqualTo("failing"));
        JsonNode data = operations.awaitFirst().json().path("data");
        assertThat(data.path("trigger").asText()).isEqualTo("automatic");
        assertThat(Instant.parse(data.path("failSince").asText())).isEqualTo(first);
        assertThat(api.list(app + "/msg/" + tenant.send(app) + "/endpoint")).isEmpty();
        assertThat(api.list("/api/v1/audit-log?action=endpoint.disable")).hasSize(1);
    }

    @Test
    void theTimeThatADeliveryWaitsForOurOutageIsNotCountedHoweverOftenItIsReported() {
        attemptAfter(Duration.ZERO);
        clock.advance(Duration.ofDays(2));
        List<Lease> waiting = dueNow();
        for (int days : new int[] {1, 0, 6, 0}) {
            clock.advance(Duration.ofDays(days));
            outages.grant(waiting);
        }

        attemptAfter(Duration.ofHours(71));
        assertThat(isDisabled()).isFalse();
        attemptAfter(Duration.ofHours(2));
        Eventually.holds(() -> assertThat(isDisabled()).isTrue());
    }

    @Test
    void ourOutageDoesNotJoinTwoStrayFailures() {
        attemptAfter(Duration.ZERO);
        clock.advance(Duration.ofDays(6));
        List<Lease> waiting = dueNow();
        clock.advance(Duration.ofHours(1));
        outages.grant(waiting);

        attemptAfter(Duration.ZERO);

        assertThat(isDisabled()).isFalse();
    }

    private List<Lease> dueNow() {
        return List.of(new Lease(
                TestTenant.idOf(app), TestTenant.idOf(endpoint), "msg", 0, 1, 0, 2, false, false, clock.instant()));
    }

    @Test
    void aSuccessStartsTheFiveDaysAfresh() {
        attemptAfter(Duration.ZERO);
        status.set(200);
        attemptAfter(Duration.ofDays(3));
        status.set(500);
        attemptAfter(Duration.ofDays(1));
        attemptAfter(Duration.ofDays(4));

        assertThat(isDisabled()).isFalse();
    }

    @Test
    void twoStrayFailuresFarApartDoNotDisableIt() {
        attemptAfter(Duration.ZERO);
        attemptAfter(Duration.ofDays(5).plusMinutes(1));

        assertThat(isDisabled()).isFalse();
    }

    @Test
    void enablingStartsTheFiveDaysAfresh() {
        attemptAfter(Duration.ZERO);
        attemptAfter(Duration.ofDays(3));
        attemptAfter(Duration.ofDays(3));
        assertThat(isDisabled()).isTrue();

        assertThat(api.patch(endpoint, "{'disabled': false}")
                        .expect(200)
                        .path("disabledReason")
                        .isNull())
                .isTrue();
        attemptAfter(Duration.ofHours(1));

        assertThat(isDisabled()).isFalse();
    }

    @Test
    void goneDisablesItAtOnce() {
        api.patch(endpoint + "/delivery", "{'retrySchedule': null}").expect(200);
        status.set(410);

        String id = tenant.send(app);

        assertThat(tenant.awaitDelivery(endpoint, id, "fail").path("endReason").asText())
                .isEqualTo("endpoint_disabled");
        assertThat(api.get(endpoint).json().path("disabledReason").asText()).isEqualTo("gone");
    }

    @Test
    void disablingEndsWaitingDeliveriesWhichCanBeRecoveredLater() {
        api.patch(endpoint + "/delivery", "{'retrySchedule': [3600]}").expect(200);
        String id = tenant.send(app);
        tenant.awaitAttempts(app, id, 1);

        api.patch(endpoint, "{'disabled': true}").expect(200);

        assertThat(tenant.delivery(endpoint, id).path("endReason").asText()).isEqualTo("endpoint_disabled");
        api.post(endpoint + "/recover", "{'since': '2020-01-01'}").expectError(409, "endpoint_disabled");
        status.set(200);
        api.patch(endpoint, "{'disabled': false}").expect(200);
        api.post(endpoint + "/recover", "{'since': '2020-01-01'}").expect(202);
        tenant.awaitDelivery(endpoint, id, "success");
    }

    @Test
    void deletingCancelsWaitingDeliveriesAndOneThatFailsAfterwards() {
        api.patch(endpoint + "/delivery", "{'retrySchedule': [3600]}").expect(200);
        String waiting = tenant.send(app);
        tenant.awaitAttempts(app, waiting, 1);
        receiver.holding();
        String underWay = tenant.send(app);
        receiver.awaitRequests(2);

        api.delete(endpoint).expect(204);
        receiver.release(500);

        for (String id : List.of(waiting, underWay)) {
            Eventually.holds(
                    () -> assertThat(api.list(app + "/msg/" + id + "/endpoint?expanded_statuses=true", "endReason"))
                            .containsExactly("endpoint_deleted"));
        }
    }

    /** Gives the time of the attempt, once it has been counted. */
    private Instant attemptAfter(Duration gap) {
        clock.advance(gap);
        JsonNode attempt = tenant.awaitAttempts(app, tenant.send(app), 1).get(0);
        Eventually.holds(() -> {
            tallies.fold();
            assertThat(sql.anyRow(
                            "select from postrider.tally_log, unnest(tallies) where endpoint_id = ?",
                            TestTenant.idOf(endpoint)))
                    .isFalse();
            // Disabling follows the fold, in a turn of its own.
            assertThat(isDisabled() || !sql.anyRow("""
                    select from postrider.failure_streak
                    where endpoint_id = ? and last_failure_at - failing_since >= interval '120 hours'""", TestTenant.idOf(endpoint)))
                    .isTrue();
        });
        return Instant.parse(attempt.path("timestamp").asText());
    }

    private boolean isDisabled() {
        return api.get(endpoint).expect(200).path("disabled").asBoolean();
    }
}

package dev.postrider.dispatch.status;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.endpoint.DisabledReason;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.TestTenant;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Other tests leave work in the same database, so these compare with what was there before. */
@QuarkusTest
class StatusTest extends ApiTest {
    @Inject
    InstallationStatus status;

    @Test
    void onlyTheOperatorSeesItAndItIsCachedForAFewSeconds() {
        api.get("/admin/v1/status").expect(403);
        clock.advance(Duration.ofMinutes(1));
        JsonNode first = operator.get("/admin/v1/status").expect(200);
        assertThat(first.path("throughput")).hasSize(60);
        assertThat(operator.get("/admin/v1/status").expect(200)).isEqualTo(first);
        clock.advance(InstallationStatus.CACHED_FOR);
        assertThat(operator.get("/admin/v1/status").expect(200)).isNotEqualTo(first);
    }

    @Test
    void listsFailingAndThenDisabledEndpointsWithTheirOwners() {
        String endpoint = tenant.endpoint(app, receiver.answering(500));
        String id = TestTenant.idOf(endpoint);
        tenant.awaitAttempts(app, tenant.send(app), 1);
        Eventually.holds(() -> assertThat(sql.execute(
                        "update postrider.failure_streak set failing_since = 'epoch' where endpoint_id = ?", id))
                .isOne());

        StatusOut failing = measure();
        assertThat(failing.failing().endpoints().get(0))
                .isEqualTo(new TroubledEndpoint(
                        tenant.id(),
                        "Acme",
                        TestTenant.idOf(app),
                        "Corner Shop",
                        false,
                        id,
                        receiver.url(),
                        Instant.EPOCH,
                        null));
        assertThat(failing.throughput().subList(58, 60))
                .anyMatch(minute -> minute.accepted() > 0)
                .anyMatch(minute -> minute.failedAttempts() > 0);
        Eventually.holds(() -> assertThat(measure().workers()).isOne());

        api.patch(endpoint, "{'disabled': true}").expect(200);
        sql.execute("update postrider.endpoint set disabled_at = '2200-01-01' where id = ?", id);
        StatusOut disabled = measure();
        assertThat(disabled.failing().endpoints())
                .noneMatch(each -> each.endpointId().equals(id));
        assertThat(disabled.disabled().count()).isGreaterThan(failing.disabled().count());
        assertThat(disabled.disabled().endpoints().get(0))
                .extracting(TroubledEndpoint::endpointId, TroubledEndpoint::disabledReason)
                .containsExactly(id, DisabledReason.MANUAL);
    }

    /** Measured at a time before any other test's rows were due, in a transaction that no worker sees. */
    @Test
    void countsAsDueOnlyWhatCouldStartNow() {
        String live = endpointWhere("paused_at = null");
        String paused = endpointWhere("paused_at = now()");
        String polling = endpointWhere("polling = true");
        Backlog backlog = measureWith(() -> {
            park(live, "a", 3, -90, false);
            park(live, "b", 2, 60, false);
            park(live, "c", 2, -900, true);
            park(paused, "a", 2, -900, false);
            park(polling, "a", 2, -900, false);
        });
        assertThat(backlog).isEqualTo(new Backlog(backlog.waiting(), 3, 90, live, false));
        assertThat(backlog.waiting()).isGreaterThanOrEqualTo(11);
    }

    @Test
    void whatWorkersHoldIsStillDueWhileNoneOfThemCanSend() {
        String live = endpointWhere("paused_at = null");
        Runnable outage = () -> {
            park(live, "a", 3, -90, false);
            sql.execute(
                    "update postrider.outbox set lease_id = 1, leased_until = postrider.lease_end() where endpoint_id = ?",
                    live);
            park(live, "b", 2, -30, false);
            addWorker();
            sql.execute("update postrider.node set egress_down = true");
        };

        Backlog stuck = measureWith(outage);
        Backlog moving = measureWith(() -> {
            outage.run();
            addWorker();
        });

        assertThat(stuck).isEqualTo(new Backlog(stuck.waiting(), 5, 90, live, false));
        assertThat(moving).isEqualTo(new Backlog(moving.waiting(), 2, 30, live, false));
    }

    @Test
    void estimatesALargeBacklog() {
        String live = endpointWhere("paused_at = null");
        Backlog backlog = measureWith(() -> park(live, "a", 60_000, -5, false));
        assertThat(backlog.estimated()).isTrue();
        assertThat(backlog.due()).isBetween(52_000L, 68_000L).isLessThanOrEqualTo(backlog.waiting());
        assertThat(backlog.oldestDueSeconds()).isEqualTo(5);
    }

    private StatusOut measure() {
        return status.measure(clock.instant());
    }

    private Backlog measureWith(Runnable rows) {
        QuarkusTransaction.begin();
        try {
            rows.run();
            return status.measure(Instant.EPOCH).backlog();
        } finally {
            QuarkusTransaction.rollback();
        }
    }

    private void addWorker() {
        sql.execute("insert into postrider.node (id, leased_until) values (gen_random_uuid(), postrider.lease_end())");
    }

    private String endpointWhere(String assignment) {
        String id = TestTenant.idOf(tenant.endpoint(app, receiver));
        sql.execute("update postrider.endpoint set " + assignment + " where id = ?", id);
        return id;
    }

    private void park(String endpointId, String prefix, int rows, long dueSecond, boolean blocked) {
        sql.execute("""
                insert into postrider.outbox (resend_no, accepted_at, due_at, payload_bytes, blocked, place_in_line,
                                              endpoint_id, message_id, app_id)
                select 0, now(), ?, 2, ?, n, ?, ? || n, ? from generate_series(1, ?) n""", Instant.ofEpochSecond(dueSecond), blocked, endpointId, prefix, TestTenant.idOf(app), rows);
    }
}

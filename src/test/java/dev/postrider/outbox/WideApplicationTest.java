package dev.postrider.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Seed;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Applications with so many endpoints that routing to them must not share a statement with others. */
@QuarkusTest
class WideApplicationTest extends ApiTest {
    @Inject
    Outbox outbox;

    @Test
    void aSharedBatchDefersWhatGoesBeyondATenantsShare() {
        widen(app, Outbox.ENDPOINTS_AT_ONCE / 2);
        TestTenant neighbour = TestTenant.create(operator);
        String neighboursApp = neighbour.app();

        List<Acceptance> acceptances = outbox.enqueueShared(List.of(
                message(tenant, app), message(tenant, app), message(tenant, app), message(neighbour, neighboursApp)));

        assertThat(acceptances)
                .extracting(each -> each.verdict().name())
                .containsExactly("ACCEPTED", "ACCEPTED", "DEFERRED", "ACCEPTED");
        assertThat(api.list(app + "/msg")).hasSize(2);
    }

    @Test
    void theIntakeDefersOnlyAMessageWithManyDeliveriesAndItsOwnPortionHoldsSeveral() {
        String narrower = tenant.app();
        String choosy = tenant.app();
        Seed.copies(sql::execute, tenant.endpoint(narrower, receiver), Outbox.WIDEST_IN_COMPANY - 1);
        Seed.copies(sql::execute, tenant.endpoint(app, receiver), Outbox.WIDEST_IN_COMPANY);
        sql.execute("update postrider.endpoint set paused_at = now() where tenant_id = ?", tenant.id());
        widen(choosy, 2 * Outbox.WIDEST_IN_COMPANY);

        assertThat(outbox.acceptShared(
                        List.of(message(tenant, app), message(tenant, narrower), message(tenant, choosy)), 1, 0))
                .extracting(each -> each.verdict().name())
                .containsExactly("DEFERRED", "ACCEPTED", "ACCEPTED");
        assertThat(outbox.acceptPortion(List.of(message(tenant, app), message(tenant, app)), 1, 0))
                .extracting(each -> each.verdict().name())
                .containsExactly("ACCEPTED", "ACCEPTED");
    }

    /** A worker can pass over a tenant's flood of signals only if they say whose they are. */
    @Test
    void theSignalsForAllOfAnApplicationsEndpointsNameTheirTenant() {
        widen(app, 250);
        List<String> ids =
                sql.list("select id from postrider.endpoint where tenant_id = ?", row -> row.text("id"), tenant.id());

        long named = sql.transaction(() -> {
            outbox.signal(ids);
            return sql.number("""
                    select coalesce(sum(cardinality(signals)), 0) from postrider.outbox_signal
                    where xmin = pg_current_xact_id()::xid and tenant_id = ?""", tenant.id());
        });

        assertThat(named).isEqualTo(250);
    }

    @Test
    void whatIsDeferredIsStillAcceptedOnceAndKeepsItsKeyAndEventId() {
        widen(app, Outbox.ENDPOINTS_AT_ONCE + 1);

        List<String> ids = concurrently(
                12,
                i -> api.call(
                                "POST",
                                app + "/msg",
                                "{'eventType': 'a', 'eventId': 'e" + i / 2 + "', 'payload': {}}",
                                Map.of("Idempotency-Key", "key " + i / 2))
                        .expect(202)
                        .path("id")
                        .asText());

        assertThat(api.list(app + "/msg", "id")).hasSize(6).hasSameElementsAs(ids);
    }

    @Test
    void aBroadcastReachesEachApplicationOnceThoughItsStepsAreCutShort() {
        List<String> apps = List.of(app, tenant.app(), tenant.app(), tenant.app());
        widen(apps.get(1), Outbox.ENDPOINTS_AT_ONCE + 1);

        JsonNode task = tenant.awaitTask(api.post("/api/v1/msg/broadcast", "{'eventType': 'a', 'payload': {}}")
                .expect(202));

        assertThat(task.path("data").path("messageCount").asInt()).isEqualTo(4);
        assertThat(apps).allSatisfy(each -> assertThat(api.list(each + "/msg")).hasSize(1));
    }

    @Test
    void anOperationalWebhookThatTheSharedRecorderMustLeaveIsStillSent() {
        Receiver operations = new Receiver();
        String wanting = tenant.operationalEndpoint(operations, "'eventTypes': ['message.attempt.exhausted']");
        makeCopiesThatWantNothing(wanting, Outbox.ENDPOINTS_AT_ONCE + 1);
        api.patch(tenant.endpoint(app, receiver.answering(500)) + "/delivery", "{'retrySchedule': []}")
                .expect(200);

        String id = tenant.send(app);

        assertThat(operations.awaitFirst().json().path("data").path("msgId").asText())
                .isEqualTo(id);
        tenant.awaitAttempts(app, id, 1);
    }

    private void widen(String path, int endpoints) {
        makeCopiesThatWantNothing(tenant.endpoint(path, receiver), endpoints - 1);
    }

    private void makeCopiesThatWantNothing(String endpoint, int count) {
        String id = TestTenant.idOf(endpoint);
        Seed.copies(sql::execute, endpoint, count);
        sql.execute("""
                update postrider.endpoint set event_types = '{other}'
                where app_id = (select app_id from postrider.endpoint where id = ?) and id <> ?""", id, id);
    }

    private Submission message(TestTenant sender, String path) {
        Message message = Message.create(clock.instant(), Envelope.of("a"), Content.json("{}".getBytes(UTF_8)));
        return new Submission(sender.id(), TestTenant.idOf(path), message, null);
    }
}

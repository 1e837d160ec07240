package dev.postrider.neighbour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.neighbour.Call.Reply;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * One tenant's work must not hold what all share. Where it can, a case keeps that work from ending until the neighbour
 * has made progress, so that the speed of the machine decides nothing.
 */
class SharedWorkCheck {

    private final Street street = Street.shared();
    private final Rows rows = new Rows(street);

    @Test
    void thousandsOfEndpointsAnswerGone() {
        street.endure(noisy -> {
            Receiver receiver = new Receiver().answering(410);
            String app = noisy.app();
            String endpoint = noisy.endpoint(app, receiver);
            rows.copyEndpoint(endpoint, 2999);
            failTogether(noisy, app, endpoint, receiver, 3000);
        });
    }

    @Test
    void thousandsOfEndpointsHaveFailedForTooLong() {
        street.endure(noisy -> {
            String app = noisy.app();
            Receiver receiver = new Receiver().answering(500);
            String endpoint = noisy.endpoint(app, receiver);
            noisy.api()
                    .patch(endpoint + "/delivery", "{'retrySchedule': [604800]}")
                    .expect(200);
            rows.copyEndpoint(endpoint, 5999);
            street.execute("""
                    insert into postrider.failure_streak (endpoint_id, failing_since, last_failure_at)
                    select id, now() - interval '6 days', now() - interval '1 hour' from postrider.endpoint""" + Street.ofTenant(noisy.id()));
            failTogether(noisy, app, endpoint, receiver, 6000);
        });
    }

    @Test
    void hundredsOfRequestsWaitForOneRow() {
        street.endure(noisy -> {
            String endpoint = noisy.endpoint(noisy.app(), new Receiver());
            Runnable endLongAttempt = street.neighbour().beginLongAttempt();
            Crowd.during(600, i -> Call.of(noisy.api(), "PATCH", endpoint, Map.of("description", "No. " + i)), () -> {
                street.whileOpen(lock(endpoint), () -> {
                    endLongAttempt.run();
                    street.neighbour().awaitProgress();
                });
            });
        });
    }

    @Test
    void aBroadcastMeetsAnEventIdThatAnOpenTransactionHolds() {
        street.endure(noisy -> {
            Receiver receiver = new Receiver();
            String app = noisy.app();
            noisy.endpoint(app, receiver);
            String send = "select postrider.send('%s', '%s', 'a', '{}', event_id => 'held')"
                    .formatted(noisy.id(), TestTenant.idOf(app));
            street.whileOpen(send, () -> {
                noisy.api()
                        .post("/api/v1/msg/broadcast", "{'eventType': 'a', 'eventId': 'held', 'payload': {}}")
                        .expect(202);
                // The first task may be taken before the broadcast is.
                street.neighbour().awaitProgress();
                street.neighbour().awaitProgress();
            });
            street.await("the broadcast arrives", () -> receiver.requests().size() == 1);
        });
    }

    /** Nothing can hold this work back, so the neighbour has three chances to be in time. */
    @Test
    void anApplicationWithAHugeBacklogIsDeleted() {
        street.endure(noisy -> assertThat(IntStream.range(0, 3).anyMatch(chance -> leftAtNeighboursClaim(noisy) > 0))
                .as("the neighbour's delivery is claimed before all 100,000 have ended")
                .isTrue());
    }

    @Test
    void manySavesOfAScriptThatIsSlowToParse() {
        street.endure(noisy -> {
            String script = noisy.endpoint(noisy.app(), new Receiver()) + "/transformation";
            List<Reply> saves = Crowd.during(
                    30, i -> Call.of(noisy.api(), "PATCH", script, Map.of("code", Shapes.slowScript(i))), () -> {
                        street.neighbour().awaitRounds(20);
                        street.neighbour().awaitProgress();
                    });
            assertThat(saves).anyMatch(reply -> !reply.isOverload());
        });
    }

    @Test
    void manyRequestsWithUnknownTokens() {
        street.endure(noisy -> {
            String app = noisy.app();
            List<Reply> replies = Crowd.during(
                    200,
                    i -> Call.get(
                            noisy.api().withToken((i % 2 == 0 ? "pr_live_" : "pr_portal_") + Largest.name(i, 40)),
                            i % 4 < 2 ? app : "/portal/tenant/applications"),
                    () -> {
                        // Longer than a node remembers the neighbour's own key.
                        street.neighbour().awaitRounds(50);
                        street.neighbour().awaitProgress();
                    });
            assertThat(replies.stream().filter(reply -> !reply.isOverload()).map(Reply::status))
                    .containsOnly(401);
        });
    }

    private long leftAtNeighboursClaim(TestTenant noisy) {
        String app = noisy.app();
        String endpoint = noisy.endpoint(app, new Receiver());
        noisy.api().patch(endpoint + "/delivery", "{'paused': true}").expect(200);
        rows.copyEndpoint(endpoint, 99);
        street.execute("select postrider.send('%s', '%s', 'a', '{}') from generate_series(1, 1000)"
                .formatted(noisy.id(), TestTenant.idOf(app)));
        String parked = "postrider.outbox where app_id = '" + TestTenant.idOf(app) + "'";

        noisy.api().delete(app).expect(204);
        street.await("the deliveries begin to end", () -> street.count(parked) < 100_000);
        street.neighbour().awaitClaim();
        long left = street.count(parked);
        street.await("all of them have ended", () -> street.count(parked) == 0);
        return left;
    }

    /** One of the endpoints is locked meanwhile, as by a request that changes it, so the disabling cannot end. */
    private void failTogether(TestTenant noisy, String app, String endpoint, Receiver receiver, int count) {
        String enabled = "postrider.endpoint where disabled_at is null and app_id = '" + TestTenant.idOf(app) + "'";
        street.whileOpen(lock(endpoint), () -> {
            noisy.send(app);
            street.await(
                    "all the endpoints have answered", () -> receiver.requests().size() >= count);
            street.neighbour().awaitProgress();
        });
        street.await("all the endpoints are disabled", () -> street.count(enabled) == 0);
    }

    private static String lock(String endpoint) {
        return "select from postrider.endpoint where id = '" + TestTenant.idOf(endpoint) + "' for no key update";
    }
}

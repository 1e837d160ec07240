package dev.postrider.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.OpenTransaction;
import dev.postrider.testing.Seed;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An unwanted message takes no slot and no place, and leaves no trace. */
@QuarkusTest
class ParkedFilterTest extends ApiTest {
    private static final String WANTED = "{'eventType': 'a', 'payload': {'wanted': true}}";

    private String endpoint;

    @BeforeEach
    void createFilteredEndpoint() {
        endpoint = tenant.endpoint(app, receiver);
        set("{'filter': 'has(payload.wanted)'}");
    }

    @Test
    void takesNoSlotOfAThrottle() {
        api.patch(endpoint, "{'throttleRate': 1}").expect(200);
        sql.execute(sendUnwanted(1200));
        String wanted = tenant.send(app, WANTED);

        awaitOnly(wanted, "success");
        assertThat(receiver.messageIds()).containsExactly(wanted);
    }

    @Test
    void takesNoSlotEvenIfItIsFirstJudgedAtItsAttempt() {
        api.patch(endpoint, "{'throttleRate': 1}").expect(200);
        Seed.backlog(sql::execute, endpoint, 50, clock.instant());

        awaitOnly(tenant.send(app, WANTED), "success");
    }

    @Test
    void doesNotHoldUpItsLineUntilItsTime() {
        set("{'ordered': true}");
        tenant.send(
                app,
                Map.of(
                        "eventType",
                        "a",
                        "payload",
                        Map.of(),
                        "deliverAt",
                        clock.instant().plus(Duration.ofHours(20))));

        awaitOnly(tenant.send(app, WANTED), "success");
    }

    /** The filter's change cannot see a send that commits after it. */
    @Test
    void doesNotHoldUpItsLineWhenItWasSentAsTheFilterWasSet() throws SQLException {
        set("{'ordered': true, 'filter': null}");
        try (OpenTransaction open = new OpenTransaction(settings, sendUnwantedForTomorrow())) {
            set("{'filter': 'has(payload.wanted)'}");
            open.commit();
        }

        awaitOnly(tenant.send(app, WANTED), "success");
    }

    @Test
    void doesNotHoldUpItsLineBehindMoreThanANewFilterSeesAtOnce() {
        set("{'ordered': true, 'paused': true, 'filter': 'true'}");
        Seed.backlog(sql::execute, endpoint, 5000, clock.instant().minusSeconds(60));
        String head = sql.one(sendUnwantedForTomorrow() + " as id", row -> row.text("id"));
        String waiting = "select from postrider.outbox where endpoint_id = ? and message_id = ?";
        String id = TestTenant.idOf(endpoint);
        Eventually.holds(() -> assertThat(sql.anyRow(waiting + " and not blocked and not unfiltered", id, head))
                .isTrue());

        set("{'filter': 'has(payload.wanted)'}");

        Eventually.holds(() -> assertThat(sql.anyRow(waiting, id, head)).isFalse());
    }

    @Test
    void theVerdictOfAFilterThatHasBeenReplacedIsNotStored() throws SQLException {
        set("{'paused': true}");
        String id = TestTenant.idOf(endpoint);
        try (OpenTransaction open = new OpenTransaction(settings, sendUnwanted(1))) {
            open.texts(
                    "select set_config('test.revision', revision::text, true) from postrider.endpoint where id = '%s'"
                            .formatted(id));
            set("{'filter': 'false'}");

            open.texts("""
                    select postrider.store_filter_verdicts(now(), null, array[endpoint_id], array[current_setting('test.revision')::int],
                        array[message_id], array[resend_no], array[true])
                    from postrider.outbox where endpoint_id = '%s'""".formatted(id));

            assertThat(open.texts("select unfiltered from postrider.outbox where endpoint_id = '%s'".formatted(id)))
                    .containsExactly("t");
        }
    }

    @Test
    void isNotListedOnAPollingEndpointThatNobodyPolls() {
        api.post(app + "/destination", "{'type': 'pollingEndpoint', 'uid': 'sink'}")
                .expect(201);
        endpoint = app + "/endpoint/sink";
        set("{'filter': 'has(payload.wanted)'}");
        tenant.send(app);

        awaitOnly(tenant.send(app, WANTED), "pending");
    }

    @Test
    void aNewFilterDropsWhatWaits() {
        set("{'paused': true, 'filter': null}");
        tenant.send(app);
        String wanted = tenant.send(app, WANTED);

        set("{'filter': 'has(payload.wanted)'}");

        awaitOnly(wanted, "pending");
    }

    /** A poll would pass over the rows that it marks, and append later ones first. */
    @Test
    void aNewFilterWaitsForAPoll() throws SQLException {
        String id = api.post(app + "/destination", "{'type': 'pollingEndpoint'}")
                .expect(201)
                .path("id")
                .asText();
        endpoint = app + "/endpoint/" + id;
        CompletableFuture<Void> change;
        try (OpenTransaction poll = new OpenTransaction(
                settings, "select pg_advisory_xact_lock(hashtextextended('postrider.poll %s', 0))".formatted(id))) {
            change = CompletableFuture.runAsync(() -> set("{'filter': 'true'}"));
            poll.awaitWaiter();
        }
        assertThat(change).succeedsWithin(Duration.ofSeconds(30));
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "5, 5", "3600, 20"})
    void theLongerAVerdictTakesTheLessOftenItIsAskedFor(int age, int pause) throws SQLException {
        set("{'paused': true}");
        String id = TestTenant.idOf(endpoint);
        try (OpenTransaction open = new OpenTransaction(settings, sendUnwanted(1))) {
            String now = "(select accepted_at + interval '%d seconds' from postrider.outbox where endpoint_id = '%s')"
                    .formatted(age, id);
            open.texts("select postrider.mark_queues_due(array[('%s', '-infinity', null)::postrider.signal])"
                    .formatted(id));
            open.texts("update postrider.endpoint_queue set owner = null where endpoint_id = '%s' returning 1"
                    .formatted(id));
            open.texts("select postrider.settle_queues(null, %s, '{%s}', '{}')".formatted(now, id));

            assertThat(open.texts(
                            "select extract(epoch from due_at - %s)::int from postrider.endpoint_queue where endpoint_id = '%s'"
                                    .formatted(now, id)))
                    .containsExactly(String.valueOf(pause));
        }
    }

    /** The sends commit after the endpoint was closed, so the filter cannot have seen them before. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void doesNotFailWithItsEndpoint(boolean deleted) throws SQLException {
        String id = TestTenant.idOf(endpoint);
        try (OpenTransaction open = new OpenTransaction(settings, sendUnwanted(3))) {
            String wanted = open.texts("select postrider.send('%s', '%s', 'a', '{\"wanted\": 1}')"
                            .formatted(tenant.id(), TestTenant.idOf(app)))
                    .get(0);
            if (deleted) {
                api.delete(endpoint).expect(204);
            } else {
                api.patch(endpoint, "{'disabled': true}").expect(200);
            }
            open.commit();

            Eventually.holds(() -> assertThat(sql.list(
                            "select message_id || ' ' || status as state from postrider.delivery_state where endpoint_id = ?",
                            row -> row.text("state"),
                            id))
                    .containsExactly(wanted + (deleted ? " canceled" : " failed")));
        }
    }

    @Test
    void aNodeOfTheFirstReleaseIsAskedForEachNextPortionOfAClosedQueue() throws SQLException {
        String id = TestTenant.idOf(endpoint);
        try (OpenTransaction open = new OpenTransaction(settings, sendUnwanted(3))) {
            api.patch(endpoint, "{'disabled': true}").expect(200);

            assertThat(open.texts("select postrider.end_parked_if_closed('2020-01-01', '%s', 2)".formatted(id)))
                    .containsExactly("2");

            assertThat(
                            open.texts(
                                    "select endpoint_id from postrider.outbox_signal, unnest(signals) where due_at = '2020-01-01'"))
                    .containsExactly(id);
        }
    }

    @Test
    void recoveryCountsOnlyWhatItSendsAndErasesWhatFailedUnwanted() {
        set("{'paused': true, 'filter': null}");
        tenant.send(app);
        String wanted = tenant.send(app, WANTED);
        api.patch(endpoint, "{'disabled': true}").expect(200);
        set("{'paused': false, 'filter': 'has(payload.wanted)'}");
        api.patch(endpoint, "{'disabled': false}").expect(200);

        assertThat(sentBy("recover")).isOne();

        awaitOnly(wanted, "success");
        assertThat(api.get(endpoint + "/stats").expect(200).path("fail").asInt())
                .isZero();
        assertThat(sentBy("replay-missing")).isZero();
    }

    private int sentBy(String route) {
        JsonNode started = api.post(
                        endpoint + "/" + route, Map.of("since", clock.instant().minusSeconds(600)))
                .expect(202);
        return tenant.awaitTask(started).path("data").path("messagesSent").asInt(-1);
    }

    private String sendUnwanted(int count) {
        return "select postrider.send('%s', '%s', 'a', '{}') from generate_series(1, %d)"
                .formatted(tenant.id(), TestTenant.idOf(app), count);
    }

    private String sendUnwantedForTomorrow() {
        return "select postrider.send('%s', '%s', 'a', '{}', deliver_at => now() + interval '20 hours')"
                .formatted(tenant.id(), TestTenant.idOf(app));
    }

    private void awaitOnly(String id, String status) {
        Eventually.holds(() -> assertThat(api.list(endpoint + "/msg?limit=2"))
                .extracting(row ->
                        List.of(row.path("id").asText(), row.path("statusText").asText()))
                .containsExactly(List.of(id, status)));
    }

    private void set(String fields) {
        api.patch(endpoint + "/delivery", fields).expect(200);
    }
}

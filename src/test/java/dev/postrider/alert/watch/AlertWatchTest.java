package dev.postrider.alert.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.alert.AlertTestBase;
import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.base.db.PeriodicJobs;
import dev.postrider.base.share.Account;
import dev.postrider.endpoint.OutageDiscount;
import dev.postrider.outbox.Lease;
import dev.postrider.portal.Visitor;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class AlertWatchTest extends AlertTestBase {
    @Inject
    OutageDiscount outages;

    @BeforeEach
    void listen() {
        setAddresses(api, reader);
    }

    @Test
    void theFourMailsComeOnceEachAndSayWhatToDo() {
        attempt(503);
        clock.advance(Duration.ofMinutes(50));
        attempt(503);
        assertThat(subjects()).isEmpty();

        clock.advance(Duration.ofMinutes(11));
        attempt(503);
        assertThat(subjects()).containsExactly(FAILING);
        assertThat(lastMail().text())
                .contains(
                        "HTTP 503",
                        "The server is down",
                        "Failed: 3 messages",
                        "If it still fails after",
                        "in your Acme account");

        pass(Duration.ofHours(94));
        assertThat(subjects()).containsExactly(FAILING);
        pass(Duration.ofHours(1));
        assertThat(subjects()).containsExactly(FAILING, SOON);

        clock.advance(Duration.ofDays(1));
        attempt(503);
        Eventually.holds(
                () -> assertThat(api.get(endpoint).json().path("disabled").asBoolean())
                        .isTrue());
        pass(Duration.ZERO);
        assertThat(subjects()).containsExactly(FAILING, SOON, DISABLED);

        api.patch(endpoint, "{'disabled': false}").expect(200);
        pass(Duration.ofHours(2));
        assertThat(subjects()).as("enabling is no recovery").hasSize(3);
        attempt(200);
        pass(Duration.ofDays(1));
        assertThat(subjects()).containsExactly(FAILING, SOON, DISABLED, RECOVERED);
        assertThat(rows("mail")).isZero();
    }

    @Test
    void goneIsMailedEachTimeThoughItSucceededJustBefore() {
        attempt(200);
        attempt(410);
        assertThat(lastMail().text()).contains("HTTP 410", "gone for good");

        api.patch(endpoint, "{'disabled': false}").expect(200);
        pass(OVER_AN_HOUR);
        attempt(410);
        assertThat(subjects()).containsExactly(DISABLED, DISABLED);
    }

    @Test
    void oneOldFailureCountsOnlyWhileARetryWaits() {
        attempt(500);
        pass(Duration.ofDays(2));
        assertThat(subjects()).isEmpty();

        attempt(200);
        api.patch(endpoint + "/delivery", "{'retrySchedule': [36000]}").expect(200);
        attempt(500);
        pass(OVER_AN_HOUR);
        assertThat(subjects()).containsExactly(FAILING);
        assertThat(lastMail().text()).contains("Waiting: 1 message");
    }

    @Test
    void ourOwnOutageMailsNobody() {
        attempt(500);
        clock.advance(Duration.ofHours(2));
        List<Lease> heldUp = List.of(new Lease(
                TestTenant.idOf(app), TestTenant.idOf(endpoint), "msg", 0, 1, 0, 2, false, false, clock.instant()));
        clock.advance(Duration.ofHours(3));
        outages.grant(heldUp);
        pass(Duration.ZERO);
        assertThat(rows("endpoint_alert")).isZero();
    }

    @Test
    void aPauseIsNeitherFailingNorARecovery() {
        failForAnHour();
        api.patch(endpoint + "/delivery", "{'paused': true}").expect(200);
        pass(Duration.ofHours(100));
        api.patch(endpoint + "/delivery", "{'paused': false}").expect(200);
        pass(Duration.ofHours(2));
        assertThat(subjects()).containsExactly(FAILING);
    }

    @Test
    void theEventsNeedNoMailAndGoOnlyToThoseThatNameThem() {
        mailbox.divertTo(null);
        Receiver named = new Receiver();
        tenant.operationalEndpoint(named, "'eventTypes': ['endpoint.failing', 'endpoint.recovered']");
        List<String> others = List.of(
                tenant.operationalEndpoint(new Receiver(), "'description': 'all'"),
                tenant.operationalEndpoint(new Receiver(), "'eventTypes': ['endpoint.*']"));

        failForAnHour();
        String since = api.get(endpoint + "/health").json().path("failingSince").asText();
        pass(Duration.ofDays(4));
        attempt(200);

        assertThat(named.awaitRequests(2))
                .map(request -> request.json())
                .allSatisfy(event -> {
                    assertThat(event.at("/data/endpointId").asText()).isEqualTo(TestTenant.idOf(endpoint));
                    assertThat(event.at("/data/failSince").asText()).isEqualTo(since);
                })
                .map(event -> event.path("type").asText())
                .containsExactly("endpoint.failing", "endpoint.recovered");
        assertThat(eventsStored()).isEqualTo(2);
        for (String other : others) {
            String id = TestTenant.idOf(other);
            String appId = sql.first(
                            "select app_id from postrider.endpoint where id = ?", row -> row.text("app_id"), id)
                    .orElseThrow();
            String page = "app/%s/endpoints/%s/recovery".formatted(appId, id);
            new Visitor(api).submit(page, "which", "missing", "since", since, "confirmed", "on");
            Eventually.holds(() ->
                    assertThat(api.list("/api/v1/background-task", "status")).containsOnly("finished"));
            assertThat(sql.anyRow("""
                    select from postrider.delivery_state d join postrider.message m on (m.app_id, m.id) = (d.app_id, d.message_id)
                    where endpoint_id = ? and event_type in ('endpoint.failing', 'endpoint.recovered')""", id)).isFalse();
        }
        assertThat(subjects()).isEmpty();
    }

    @Test
    void anEventThatNobodyNamesIsNotStoredButATenantsOwnTypeOfThatNameIsRouted() {
        tenant.operationalEndpoint(new Receiver(), "'description': 'all'");
        failForAnHour();
        assertThat(eventsStored()).isZero();

        tenant.awaitAttempts(app, tenant.send(app, "{'eventType': 'endpoint.failing', 'payload': {}}"), 1);
    }

    @Test
    void severalNodesAnnounceAChangeOnce() {
        tenant.operationalEndpoint(new Receiver(), "'eventTypes': ['endpoint.failing']");
        attempt(500);
        List<AlertWatch> nodes = Stream.generate(() -> new AlertWatch(
                        sql,
                        bean(PeriodicJobs.class),
                        bean(DatabaseTurns.class),
                        bean(Observations.class),
                        bean(Announcements.class),
                        settings,
                        clock))
                .limit(4)
                .toList();
        clock.advance(OVER_AN_HOUR);
        sql.execute(
                "update postrider.attempt set started_at = ? where endpoint_id = ?",
                clock.instant(),
                TestTenant.idOf(endpoint));

        concurrently(4, node -> {
            nodes.get(node).look();
            return node;
        });
        Eventually.holds(() ->
                assertThat(nodes).noneMatch(node -> node.isBusy(new Account(tenant.id(), TestTenant.idOf(app)))));
        pass(Duration.ZERO);

        assertThat(eventsStored()).isOne();
        assertThat(subjects()).containsExactly(FAILING);
    }

    private long eventsStored() {
        return sql.number("""
                select count(*) from postrider.message m join postrider.application a on a.id = m.app_id
                where tenant_id = ? and operational and event_type in ('endpoint.failing', 'endpoint.recovered')""", tenant.id());
    }

    private static <T> T bean(Class<T> type) {
        return CDI.current().select(type).get();
    }
}

package dev.postrider.history.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Seed;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ReportTest extends ApiTest {
    private static final String USAGE = "/api/v1/stats/usage/app";

    @Test
    void countsTheDeliveriesOfThePeriodAlsoForAnApplicationWithManyEndpoints() {
        String first = tenant.endpoint(app, receiver);
        tenant.awaitAttempts(app, tenant.send(app), 1);
        clock.advance(Duration.ofSeconds(1));
        Instant since = clock.instant();
        sql.execute("""
                insert into postrider.endpoint (id, app_id, tenant_id, revision, polling, ordered, deleted_at, url, description, version, metadata, created_at, updated_at)
                select id || n, app_id, tenant_id, 0, false, false, now(), url, '', 1, '{}', now(), now()
                from postrider.endpoint, generate_series(1, 210) n where id = ?""", TestTenant.idOf(first));
        tenant.endpoint(app, receiver);
        tenant.awaitAttempts(app, tenant.send(app), 2);
        String idle = TestTenant.idOf(tenant.app());

        JsonNode data = tenant.awaitTask(api.post(USAGE, Map.of("since", since, "until", since.plusSeconds(600)))
                        .expect(202))
                .path("data");

        assertThat(data.findValuesAsText("appId")).containsExactly(TestTenant.idOf(app), idle);
        assertThat(data.findValuesAsText("messageDestinations")).containsExactly("2", "0");
    }

    @Test
    void refusesAPeriodThatRunsBackwardsAndApplicationsOfOthers() {
        String foreign = TestTenant.idOf(TestTenant.create(operator).app());

        api.post(USAGE, "{'since': '2026-01-02', 'until': '2026-01-01'}").expectInvalid("body.until");
        api.post(USAGE, "{'since': '2026-01-01', 'until': '2026-01-02', 'appIds': ['" + foreign + "']}")
                .expectInvalid("body.appIds");
    }

    @Test
    void listsTheSubscriptionsOfEnabledEndpoints() {
        tenant.eventType("b");
        tenant.endpoint(app, receiver, "'eventTypes': ['b', 'a.*']");
        tenant.endpoint(app, receiver, "'eventTypes': ['b']");
        tenant.endpoint(app, receiver, "'disabled': true");

        JsonNode line = tenant.awaitTask(
                        api.put("/api/v1/stats/usage/event-types", null).expect(202))
                .at("/data/event_types/0");

        assertThat(line.path("explicitlySubscribedEventTypes")).hasToString("[\"a.*\",\"b\"]");
        assertThat(line.path("hasCatchAllEndpoint")).hasToString("false");
        assertThat(api.list("/api/v1/background-task?status=finished&task=event-type.aggregate"))
                .hasSize(1);
        assertThat(api.list("/api/v1/background-task?status=running")).isEmpty();
        assertThat(api.list("/api/v1/background-task?task=message.broadcast")).isEmpty();
    }

    @Test
    void subscriptionsAreReadInStepsAndStopWhereTheResultIsFull() {
        Seed.copies(sql::execute, tenant.endpoint(app, receiver), 250);
        sql.execute(
                "update postrider.endpoint set event_types = array['all.*', id] where app_id = ? and id ~ '00\\d{3}$'",
                TestTenant.idOf(app));
        String vast = tenant.app();
        Seed.copies(sql::execute, tenant.endpoint(vast, receiver), 5);
        sql.execute("""
                update postrider.endpoint set event_types = array(select rpad(id || n, 256, 'x') from generate_series(1, 1000) n)
                where app_id = ?""", TestTenant.idOf(vast));

        JsonNode data = tenant.awaitTask(
                        api.put("/api/v1/stats/usage/event-types", null).expect(202))
                .path("data");

        assertThat(data.findValuesAsText("appId")).containsExactly(TestTenant.idOf(app));
        assertThat(data.at("/event_types/0/explicitlySubscribedEventTypes")).hasSize(251);
        assertThat(data.at("/event_types/0/hasCatchAllEndpoint")).hasToString("true");
        assertThat(data.path("truncated")).hasToString("true");
    }
}

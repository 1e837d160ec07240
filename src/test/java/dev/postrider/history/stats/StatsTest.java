package dev.postrider.history.stats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class StatsTest extends ApiTest {
    @Inject
    TallyRollup tallies;

    @Test
    void countsDeliveriesExactlyForAnyPeriodFoldedOrNot() {
        String endpoint = tenant.endpoint(
                app,
                receiver.behaving((request, response) -> response.setStatusCode(
                                request.json().path("status").asInt())
                        .end()));
        api.patch(endpoint + "/delivery", "{'retrySchedule': []}").expect(200);
        Random random = new Random(7);
        Instant start = clock.instant();
        Map<Instant, Boolean> succeededAt = new TreeMap<>();
        for (int i = 0; i < 24; i++) {
            clock.advance(Duration.ofMinutes(1 + random.nextInt(30)));
            boolean good = random.nextBoolean();
            JsonNode message = api.post(
                            app + "/msg", "{'eventType': 'a', 'payload': {'status': " + (good ? 200 : 500) + "}}")
                    .expect(202);
            tenant.awaitAttempts(app, message.path("id").asText(), 1);
            succeededAt.put(Instant.parse(message.path("timestamp").asText()), good);
            if (i == 12) {
                tallies.fold();
            }
        }
        List<Instant> edges = Stream.concat(
                        succeededAt.keySet().stream(),
                        Stream.of(start, start.truncatedTo(ChronoUnit.HOURS).plus(Duration.ofHours(2))))
                .sorted()
                .toList();

        for (int round = 0; round < 40; round++) {
            int from = random.nextInt(edges.size());
            Instant since = edges.get(from);
            Instant until = edges.get(from + random.nextInt(edges.size() - from));
            List<Boolean> inPeriod = succeededAt.entrySet().stream()
                    .filter(each ->
                            !each.getKey().isBefore(since) && each.getKey().isBefore(until))
                    .map(Map.Entry::getValue)
                    .toList();
            JsonNode stats = api.get(endpoint + "/stats?since=" + since + "&until=" + until)
                    .expect(200);
            assertThat(List.of(stats.path("success").asInt(), stats.path("fail").asInt()))
                    .as("%s to %s", since, until)
                    .containsExactly(Collections.frequency(inPeriod, true), Collections.frequency(inPeriod, false));
        }
        assertThat(api.get(endpoint + "/attempt-stats").json().path("fail").asInt())
                .isEqualTo(Collections.frequency(succeededAt.values(), false));
    }

    @Test
    void tellsPendingFromSending() {
        String endpoint = tenant.endpoint(app, receiver.answering(500));
        tenant.awaitAttempts(app, tenant.send(app), 1);
        api.patch(endpoint + "/delivery", "{'paused': true}").expect(200);
        tenant.send(app);
        tenant.send(app);

        assertThat(api.get(endpoint + "/stats").json().toString())
                .isEqualTo("{\"success\":0,\"pending\":2,\"sending\":1,\"fail\":0,\"canceled\":0}");
    }

    @Test
    void refusesAPeriodThatIsTooLongBackwardsOrInTheFuture() {
        String stats = tenant.endpoint(app, receiver) + "/stats";

        assertThat(api.get(stats + "?since=2021-01-01&until=2021-02-01").expectError(400, "invalid_range"))
                .contains("28 days");
        api.get(stats + "?since=2021-01-02&until=2021-01-01").expectError(400, "invalid_range");
        api.get(stats + "?until=2999-01-01").expectError(400, "invalid_range");
    }

    @Test
    void aPeriodWithoutAnEndReachesUpToNowHoweverLong() {
        String endpoint = tenant.endpoint(app, receiver);
        tenant.awaitDelivery(endpoint, tenant.send(app), "success");

        for (Object since : List.of(clock.instant().minus(Duration.ofDays(29)), "1970-01-01", "0001-01-01")) {
            assertThat(api.get(endpoint + "/stats?since=" + since)
                            .expect(200)
                            .path("success")
                            .asInt())
                    .isOne();
        }
    }

    @Test
    void givesUsagePerDayToTheTenantAndTheOperator() {
        clock.advanceTo(clock.instant().truncatedTo(ChronoUnit.DAYS).plus(Duration.ofHours(36)));
        String today = LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC).toString();
        tenant.endpoint(app, receiver);
        tenant.endpoint(app, new Receiver().answering(500));
        tenant.send(app);

        Eventually.holds(() -> assertThat(operator.list("/admin/v1/tenant/" + tenant.id() + "/usage?since=" + today)
                        .toString())
                .isEqualTo("[{\"day\":\"" + today
                        + "\",\"requests\":3,\"messages\":1,\"succeededAttempts\":1,\"failedAttempts\":1}]"));
        assertThat(api.list("/api/v1/usage?since=" + today, "messages")).containsExactly("1");
    }

    @Test
    void foldsAPortionOfTheLogAtATimeThoughItHasFewRows() throws SQLException {
        try (Connection connection = settings.database().unpooled().getConnection();
                Statement statement = connection.createStatement()) {
            // Never committed, so that the node's own folding sees none of it.
            connection.setAutoCommit(false);
            statement.execute("""
                    select pg_advisory_xact_lock(hashtextextended('postrider.fold_tallies', 0));
                    delete from postrider.tally_log;
                    insert into postrider.tally_log (tallies)
                    select array(select (now(), 0, 1, 0, 0, 1, 0, 1, null, md5(r || '.' || n))::postrider.tally
                                 from generate_series(1, 3000) n)
                    from generate_series(1, 30) r;
                    select from postrider.fold_tallies('5 days')""");

            try (ResultSet left = statement.executeQuery("select count(*) from postrider.tally_log")) {
                left.next();
                assertThat(left.getInt(1)).isBetween(15, 29);
            }
        }
    }
}

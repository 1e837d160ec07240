package dev.postrider.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Seed;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class HistoryTest extends ApiTest {

    @Test
    void everyListTakesTheMessageFiltersInEveryForm() {
        String endpoint = tenant.endpoint(app, receiver);
        String a = send("'eventType': 'a', 'channels': ['x:1', 'y']");
        String b = send("'eventType': 'b', 'tags': ['t#1']");
        String c = send("'eventType': 'c', 'tags': ['t#1'], 'channels': ['y']");
        Map<String, List<String>> expected = Map.of(
                "event_types=b", List.of(b),
                "event_types=a,c", List.of(c, a),
                "event_types=a&event_types=b", List.of(b, a),
                "event_types%5B%5D=a&event_types%5B1%5D=c", List.of(c, a),
                "channel=x%3A1", List.of(a),
                "tag=t%231", List.of(c, b),
                "tag=t%231&channel=y", List.of(c),
                "tag=&channel=&event_types=&unknown=1", List.of(c, b, a),
                "before=2020-01-01", List.of());

        expected.forEach((query, ids) -> {
            assertThat(api.list(app + "/msg?" + query, "id")).as(query).isEqualTo(ids);
            assertThat(api.list(endpoint + "/msg?" + query, "id")).as(query).isEqualTo(ids);
            assertThat(api.list(app + "/attempt/endpoint/" + TestTenant.idOf(endpoint) + "?" + query, "msgId"))
                    .as(query)
                    .isEqualTo(ids);
            assertThat(api.list(app + "/attempt/msg/" + a + "?" + query))
                    .as(query)
                    .hasSize(ids.contains(a) ? 1 : 0);
        });
    }

    @Test
    void aFilterThatManyMessagesPassIsAppliedAsOneThatFewDo() {
        String endpoint = tenant.endpoint(app, receiver);
        Seed.failures(sql::execute, endpoint, 2001, clock.instant().minusSeconds(60));
        String common = send("'eventType': 'a'");
        String rare = send("'eventType': 'b'");

        Map.of("a", common, "b", rare).forEach((type, id) -> {
            assertThat(api.list(endpoint + "/msg?status=0&event_types=" + type, "id"))
                    .containsExactly(id);
            assertThat(api.list(
                            app + "/attempt/endpoint/" + TestTenant.idOf(endpoint) + "?event_types=" + type, "msgId"))
                    .containsExactly(id);
        });
    }

    @Test
    void attemptsFilterByOutcomeAndEndpoint() {
        tenant.endpoint(app, receiver);
        String missing = tenant.endpoint(app, new Receiver().answering(404), "'uid': 'missing'");
        String id = tenant.send(app);
        tenant.awaitAttempts(app, id, 2);

        Map.of(
                        "status=0",
                        "[200]",
                        "status=2",
                        "[404]",
                        "status=1",
                        "[]",
                        "status_code_class=400",
                        "[404]",
                        "status_code_class=200",
                        "[200]",
                        "status_code_class=0",
                        "[]",
                        "endpoint_id=missing",
                        "[404]")
                .forEach((query, codes) -> {
                    assertThat(api.list(app + "/attempt/msg/" + id + "?" + query, "responseStatusCode"))
                            .as(query)
                            .hasToString(codes);
                    assertThat(api.list(app + "/msg/" + id + "/attempt?" + query, "responseStatusCode"))
                            .as(query)
                            .hasToString(codes);
                });
        assertThat(api.list(app + "/msg/" + id + "/endpoint/missing/attempt", "response"))
                .containsExactly("answer 404");
        JsonNode bare = api.list(app + "/attempt/endpoint/missing?with_content=false&with_msg=true")
                .get(0);
        assertThat(List.of(
                        bare.path("response").asText(),
                        bare.at("/msg/payload").toString(),
                        bare.at("/msg/id").asText()))
                .containsExactly("{}", "{}", id);
        assertThat(api.list(missing + "/msg?status=3", "statusText")).containsExactly("sending");
        assertThat(api.list(missing + "/msg?status=2")).isEmpty();
        api.get(missing + "/msg?status=9").expectError(400, "generic_error");
    }

    @Test
    void aCanceledDeliveryShowsAsSuchOnlyToSdksThatAskForIt() {
        String endpoint = tenant.endpoint(app, receiver.answering(500));
        String id = send("'eventType': 'a'");

        api.delete(endpoint).expect(204);

        String deliveries = app + "/msg/" + id + "/endpoint";
        Eventually.holds(() -> assertThat(api.list(deliveries + "?expanded_statuses=true", "status"))
                .containsExactly("4"));
        assertThat(api.list(deliveries, "status")).containsExactly("2");
    }

    @Test
    void attemptHeadersAreThoseOnTheWireWithoutCredentials() {
        tenant.endpoint(
                app,
                receiver.behaving((request, response) ->
                        response.putHeader("X-Seen", "yes").end()),
                "'headers': {'X-A': '1', 'Authorization': 'secret'}");
        String id = send("'eventType': 'a'");
        String attempt = app + "/msg/" + id + "/attempt/"
                + api.list(app + "/attempt/msg/" + id, "id").get(0);

        JsonNode headers = api.get(attempt + "/headers").expect(200);

        assertThat(headers.path("sentHeaders").properties())
                .hasSizeGreaterThan(6)
                .allSatisfy(header -> assertThat(receiver.awaitFirst().headers())
                        .containsEntry(header.getKey(), header.getValue().asText()));
        assertThat(headers.toString())
                .contains("\"sensitive\":[\"Authorization\"]", "\"yes\"")
                .doesNotContain("secret");
        api.delete(attempt + "/content").expect(204);
        assertThat(api.get(attempt + "/headers").text()).doesNotContain("\"yes\"");
        api.get(attempt.replace(id, send("'eventType': 'a'"))).expectError(404, "not_found");
    }

    private String send(String fields) {
        String id = tenant.send(app, "{'payload': {'n': 1}, " + fields + "}");
        tenant.awaitAttempts(app, id, 1);
        return id;
    }
}

package dev.postrider.base.paging;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Seed;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class PagingTest extends ApiTest {
    private final Random random = new Random(7);

    @Test
    void pagesOfAnySizeGiveEachRowOnceInBothDirections() {
        String endpoint = tenant.endpoint(app, receiver);
        List<String> apps = new ArrayList<>(List.of(TestTenant.idOf(app)));
        List<String> endpoints = new ArrayList<>(List.of(TestTenant.idOf(endpoint)));
        List<String> names = List.of("-", "--a", "-a", ".a", "A", "_", "a", "a.b");
        List<String> messages = new ArrayList<>();
        for (String name : names) {
            tenant.eventType(name);
            apps.add(TestTenant.idOf(tenant.app()));
            messages.add(0, tenant.send(app));
        }
        Eventually.holds(() -> assertThat(api.list(app + "/attempt/endpoint/" + endpoints.get(0)))
                .hasSize(8));
        List<String> attempts = api.list(app + "/attempt/endpoint/" + endpoints.get(0), "id");
        IntStream.range(0, 5).forEach(i -> endpoints.add(TestTenant.idOf(tenant.endpoint(app, receiver))));

        walk("/api/v1/app?", apps);
        walk("/api/v1/app?order=descending", reversed(apps));
        walk(app + "/endpoint?", reversed(endpoints));
        walk(app + "/endpoint?order=ascending", endpoints);
        walk("/api/v1/event-type?", names);
        walk("/api/v1/event-type?order=descending", reversed(names));
        walk(app + "/msg?", messages);
        walk(endpoint + "/msg?", messages);
        walk(app + "/attempt/endpoint/" + endpoints.get(0) + "?", attempts);
        walk(app + "/msg/" + tenant.send(app) + "/endpoint?", endpoints);
    }

    @Test
    void pagesThatEndEarlyGiveEachRowOnceInBothDirections() {
        String endpoint = tenant.endpoint(app, receiver);
        Seed.copies(sql::execute, endpoint, 17);
        List<String> all = api.list(app + "/endpoint", "id");
        sql.execute(
                "update postrider.endpoint set event_types = array_fill(repeat('t', 256), array[1000]) where app_id = ?",
                TestTenant.idOf(app));

        JsonNode page = Json.tree("{}");
        for (String step :
                List.of("iterator 0 7", "iterator 7 14", "iterator 14 18", "prevIterator 7 14", "prevIterator 0 7")) {
            List<String> parts = List.of(step.split(" "));
            int from = Integer.parseInt(parts.get(1));
            int to = Integer.parseInt(parts.get(2));
            page = api.get(app + "/endpoint?iterator=" + page.path(parts.get(0)).asText())
                    .expect(200);

            assertThat(page.findValuesAsText("id")).as(step).isEqualTo(all.subList(from, to));
            assertThat(page.path("done").asBoolean())
                    .as(step)
                    .isEqualTo(parts.get(0).equals("iterator") ? to == 18 : from == 0);
        }
    }

    @Test
    void afterIsInclusiveAndBeforeIsNot() {
        List<String> ids = new ArrayList<>();
        List<String> times = new ArrayList<>();
        for (int i = 0; i < 6; i++) {
            clock.advance(Duration.ofMillis(1));
            JsonNode message =
                    api.post(app + "/msg", "{'eventType': 'a', 'payload': {}}").expect(202);
            ids.add(message.path("id").asText());
            times.add(message.path("timestamp").asText());
        }

        walk(app + "/msg?after=" + times.get(1) + "&before=" + times.get(5), reversed(ids.subList(1, 5)));
        String afterAlone = app + "/msg?limit=2&after=" + times.get(1);
        assertThat(api.list(afterAlone, "id")).containsExactly(ids.get(2), ids.get(1));
        assertThat(api.list(
                        afterAlone + "&iterator="
                                + api.get(afterAlone)
                                        .json()
                                        .path("prevIterator")
                                        .asText(),
                        "id"))
                .containsExactly(ids.get(4), ids.get(3));
    }

    @Test
    void anEmptyPageAndBadPositions() {
        assertThat(api.get(app + "/msg?iterator=&limit=250").text())
                .isEqualTo("{\"data\":[],\"iterator\":null,\"done\":true}");
        api.get(app + "/msg?limit=251").expectInvalid("query.limit");
        api.get(app + "/msg?limit=0").expectInvalid("query.limit");
        api.get(app + "/msg?limit=many").expectError(400, "generic_error");
        api.get(app + "/msg?iterator=" + TestTenant.idOf(app)).expectInvalid("query.iterator");
    }

    /** Wanders at random, and compares each page with the part of the whole list where it must lie. */
    private void walk(String list, List<String> all) {
        int from = 0;
        int to = 0;
        JsonNode page = Json.tree("{}");
        for (int step = 0; step < 12; step++) {
            int limit = 1 + random.nextInt(4);
            boolean forwards = step == 0 || random.nextInt(5) < 3;
            JsonNode next = api.get(list + (list.endsWith("?") ? "" : "&") + "limit=" + limit + "&iterator="
                            + page.path(forwards ? "iterator" : "prevIterator").asText())
                    .expect(200);
            int start = forwards ? to : Math.max(0, from - limit);
            int end = forwards ? Math.min(all.size(), to + limit) : from;

            assertThat(next.path("data")
                            .valueStream()
                            .map(row -> row.path(row.has("id") ? "id" : "name").asText())
                            .toList())
                    .as("%s at step %d", list, step)
                    .isEqualTo(all.subList(start, end));
            assertThat(next.path("done").asBoolean()).isEqualTo(forwards ? end == all.size() : start == 0);
            if (start < end) {
                page = next;
                from = start;
                to = end;
            }
        }
    }

    private static List<String> reversed(List<String> list) {
        List<String> copy = new ArrayList<>(list);
        Collections.reverse(copy);
        return copy;
    }
}

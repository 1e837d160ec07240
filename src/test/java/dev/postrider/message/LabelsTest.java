package dev.postrider.message;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.id.IdKind;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class LabelsTest extends ApiTest {
    private record Sent(String id, String type, String tag, String channel) {}

    @AfterEach
    void labelAllAgain() {
        sql.execute("update postrider.storage set labelled_since = null");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyPageByTagOrChannelIsWholeAndInOrder(boolean upgradedHalfway) {
        tenant.send(tenant.app(), "{'eventType': 'a', 'payload': {}, 'tags': ['a'], 'channels': ['a']}");
        Random random = new Random(3);
        List<Sent> sent = new ArrayList<>();
        for (int i = 0; i < 24; i++) {
            if (i == 10 && upgradedHalfway) {
                sql.execute("delete from postrider.message_label where app_id = ?", TestTenant.idOf(app));
                sql.execute(
                        "update postrider.storage set labelled_since = ?",
                        clock.instant().plusSeconds(200));
            }
            clock.advance(Duration.ofMinutes(1));
            List<String> names =
                    random.ints(3, 0, 3).mapToObj(n -> n == 0 ? "b" : "a").toList();
            String id = tenant.send(
                    app,
                    Map.of(
                            "eventType",
                            names.get(0),
                            "payload",
                            Map.of(),
                            "tags",
                            List.of(names.get(1), "all"),
                            "channels",
                            List.of(names.get(2))));
            sent.add(0, new Sent(id, names.get(0), names.get(1), names.get(2)));
        }

        assertPages(sent, "tag=a", each -> each.tag().equals("a"));
        assertPages(sent, "channel=b", each -> each.channel().equals("b"));
        assertPages(
                sent,
                "tag=a&channel=b",
                each -> each.tag().equals("a") && each.channel().equals("b"));
        assertPages(sent, "tag=all&event_types=b", each -> each.type().equals("b"));
    }

    @Test
    void deliveriesAreFoundBeyondTheMessagesThatAreLookedUp() {
        String endpoint = tenant.endpoint(app, receiver);
        List<String> delivered = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            if (i == 2) {
                storeTagged(2500);
            }
            clock.advance(Duration.ofSeconds(1));
            delivered.add(0, tenant.send(app, "{'eventType': 'a', 'payload': {}, 'tags': ['a']}"));
            clock.advance(Duration.ofSeconds(1));
        }

        assertThat(api.list(endpoint + "/msg?tag=a", "id")).isEqualTo(delivered);
        assertThat(api.list(endpoint + "/msg?tag=a&event_types=a&limit=3", "id"))
                .isEqualTo(delivered.subList(0, 3));
        assertThat(api.list(endpoint + "/msg?tag=a&iterator=-" + delivered.get(3), "id"))
                .isEqualTo(delivered.subList(0, 3));
        assertThat(api.get(endpoint + "/msg?tag=a&limit=2")
                        .expect(200)
                        .path("done")
                        .asBoolean())
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 998, 999, 1000})
    void attemptsOfACommonTagAreFoundOnceHoweverLateTheyWere(int newerMessages) {
        String endpoint = tenant.endpoint(app, receiver);
        String tagged = "{'eventType': 'a', 'payload': {}, 'tags': ['a']}";
        storeTagged(2500);
        clock.advance(Duration.ofMinutes(1));
        String prompt = tenant.send(app, tagged);
        tenant.awaitAttempts(app, prompt, 1);
        api.patch(endpoint + "/delivery", "{'paused': true}").expect(200);
        List<String> late = List.of(tenant.send(app, tagged), tenant.send(app), tenant.send(app, tagged));
        clock.advance(Duration.ofSeconds(1));
        storeTagged(newerMessages);
        clock.advance(Duration.ofMinutes(1));
        api.patch(endpoint + "/delivery", "{'paused': false}").expect(200);
        late.forEach(id -> tenant.awaitAttempts(app, id, 1));
        clock.advance(Duration.ofMinutes(1));
        api.post(app + "/msg/" + prompt + "/endpoint/" + TestTenant.idOf(endpoint) + "/resend", "")
                .expect(202);
        tenant.awaitAttempts(app, prompt, 2);
        tenant.awaitAttempts(app, tenant.send(app), 1);

        String attempts = app + "/attempt/endpoint/" + TestTenant.idOf(endpoint);
        List<String> ids = api.list(attempts).stream()
                .filter(attempt -> List.of(prompt, late.get(0), late.get(2))
                        .contains(attempt.path("msgId").asText()))
                .map(attempt -> attempt.path("id").asText())
                .toList();
        assertPages(attempts + "?tag=a", ids);
    }

    @Test
    void labelsGoWithTheirMessage() {
        tenant.send(app, "{'eventType': 'a', 'payload': {}, 'tags': ['a', 'b'], 'channels': ['a']}");
        String count = "select count(*) from postrider.message_label where app_id = ?";
        assertThat(sql.number(count, TestTenant.idOf(app))).isEqualTo(3);

        sql.execute("delete from postrider.message where app_id = ?", TestTenant.idOf(app));

        assertThat(sql.number(count, TestTenant.idOf(app))).isZero();
    }

    private void storeTagged(int count) {
        sql.execute("""
                insert into postrider.message (app_id, id, created_at, event_type, is_json_object, tags)
                select ?, left(?, -7) || lpad(n::text, 7, '0'), ?, 'a', true, '{a}' from generate_series(1, ?) n""", TestTenant.idOf(app), IdKind.MESSAGE.next(clock.instant()), clock.instant(), count);
    }

    private void assertPages(List<Sent> newestFirst, String filter, Predicate<Sent> passes) {
        assertPages(
                app + "/msg?" + filter,
                newestFirst.stream().filter(passes).map(Sent::id).toList());
    }

    private void assertPages(String path, List<String> ids) {
        assertThat(api.list(path, "id")).hasSizeGreaterThan(3).isEqualTo(ids);
        for (int from = 0; from < ids.size(); from++) {
            assertThat(api.list(path + "&limit=2&iterator=" + ids.get(from), "id"))
                    .isEqualTo(ids.subList(from + 1, Math.min(ids.size(), from + 3)));
            assertThat(api.list(path + "&limit=2&iterator=-" + ids.get(from), "id"))
                    .isEqualTo(ids.subList(Math.max(0, from - 2), from));
        }
    }
}

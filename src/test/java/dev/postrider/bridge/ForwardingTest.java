package dev.postrider.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import dev.postrider.testing.OpenTransaction;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.SQLException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ForwardingTest extends ApiTest {
    private final MemoryQueue queue = new MemoryQueue();
    private String appId;
    private Relay relay;
    private RunningBridge bridge;

    @BeforeEach
    void startRelay() {
        appId = TestTenant.idOf(app);
        relay = new Relay(api.server());
    }

    @AfterEach
    void stop() {
        bridge.close();
        relay.close();
    }

    @Test
    void aPayloadArrivesByteForByte() {
        tenant.endpoint(app, receiver);
        String payload = "{ \"é😀\":1.10,\n\"big\": 12345678901234567890123 }";
        queue.add("\uFEFF{'ü😀': [1], 'message': {'payload': " + payload + ", 'eventType': 'a'}, 'appId': '" + appId
                + "'}");

        start("");

        assertThat(receiver.awaitFirst().text()).isEqualTo(payload);
        queue.awaitEmpty();
        bridge.awaitHealthy();
        assertThat(bridge.get("/metrics").text())
                .contains("postrider_bridge_messages_total{outcome=\"accepted\",sender=\"test\"} 1.0")
                .contains("postrider_bridge_up{sender=\"test\"} 1.0");
    }

    @Test
    void nothingIsAcknowledgedWhileTheServerIsAway() {
        addNumbers(0, 3);
        relay.setDown(true);

        start("");

        bridge.awaitTrouble("test", "answered 502");
        assertThat(bridge.get("/health/ping").status()).isEqualTo(200);
        assertThat(queue.waiting).hasSize(3);
        assertThat(bridge.get("/metrics").text()).contains("postrider_bridge_held_messages{sender=\"test\"} 3.0");
        relay.setDown(false);
        assertAllStored(3);
        bridge.awaitHealthy();
    }

    @Test
    void aBatchThatIsDeliveredAgainIsStoredOnce() {
        addNumbers(0, 5);
        queue.acknowledgementsToFail.set(2);

        start("");

        assertAllStored(5);
    }

    @Test
    void aLostAnswerDoublesNothingEvenWithoutIds() {
        queue.withIds = false;
        addNumbers(0, 5);
        relay.loseNextAnswer();

        start("");

        assertAllStored(5);
        assertThat(bridge.get("/metrics").text()).contains("{cause=\"server\",sender=\"test\"} 1.0");
    }

    @Test
    void aMessagesOwnKeyOrEventIdMarksARepeatButAReusedIdDoesNot() {
        String keyed = "{'idempotencyKey': 'k', " + numbered(0, "").substring(1);
        Stream.of(keyed, keyed, numbered(1, "'eventId': 'e', "), numbered(1, "'eventId': 'e', "))
                .forEach(queue::add);
        Stream.of(2, 3)
                .forEach(n -> queue.waiting.add(
                        queue.new Letter("same", numbered(n, "").replace('\'', '"'))));
        queue.hasDeadLetters = false;

        start("");

        assertAllStored(4);
    }

    @Test
    void laterMessagesWaitBehindOneThatGets503() throws SQLException {
        addNumbers(0, 2);
        queue.add(numbered(2, "'eventId': 'held', "));
        addNumbers(3, 6);
        String hold = "select postrider.send('%s', '%s', 'a', '{}', event_id => 'held')".formatted(tenant.id(), appId);
        try (OpenTransaction open = new OpenTransaction(settings, hold)) {
            start("");

            bridge.awaitTrouble("test", "answered 503");
            assertThat(queue.waiting).hasSize(4);
            assertThat(stored()).hasSize(2);
        }

        assertAllStored(6);
    }

    @Test
    void aPlansLimitIsWaitedOut() {
        clock.advanceTo(clock.instant().truncatedTo(ChronoUnit.DAYS).plus(Duration.ofHours(25)));
        tenant.plan("{'requestsPerDay': 4}");
        addNumbers(0, 6);

        start("");

        bridge.awaitTrouble("test", "answered 429: This plan allows 4");
        assertThat(queue.waiting).hasSize(2);
        clock.advance(Duration.ofDays(1));
        assertAllStored(6);
        assertThat(queue.deadLetters).isEmpty();
    }

    @Test
    void whatCanNeverBeAcceptedBecomesADeadLetterWithItsReason() {
        Stream.of(
                        "",
                        "<xml/>",
                        "[]",
                        "{'event': 1}",
                        "{'appId': 7, 'message': {}}",
                        numbered(0, "") + "{}",
                        numbered(0, "").replace(appId, "nobody"),
                        numbered(0, "'channels': ['!'], "),
                        numbered(0, "'a': '" + "x".repeat(2 << 20) + "', "),
                        numbered(0, "'a': " + "[".repeat(2000) + "]".repeat(2000) + ", "))
                .forEach(queue::add);
        addNumbers(0, 2);
        queue.deadLettersFail = true;

        start("");

        bridge.awaitTrouble("test", "the dead letter of message 0 cannot be stored: no room");
        assertThat(queue.waiting).hasSize(12);
        queue.deadLettersFail = false;
        assertAllStored(2);
        assertThat(queue.deadLetters)
                .zipSatisfy(
                        List.of(
                                "0: it has no body",
                                "1: it is not valid JSON, at line 1",
                                "2: it is not a JSON object",
                                "3: it must have the fields appId and message",
                                "4: appId must be a string",
                                "5: it has more than one JSON value",
                                "6: the server answered 404: No such application.",
                                "7: the server answered 422: channels.0 must be",
                                "8: it has 2097",
                                "9: its JSON is too complex"),
                        (letter, start) -> assertThat(letter).startsWith(start));
    }

    @Test
    void withoutDeadLettersItStopsAtARefusalAndGoesOnFromThereInOrder() {
        queue.hasDeadLetters = false;
        appId = "later";
        queue.add(numbered(0, "").replace("later", TestTenant.idOf(tenant.app())));
        addNumbers(0, 1);
        queue.add(numbered(1, "'application': {'name': 'Later', 'uid': 'later'}, "));

        start("");

        assertThat(bridge.awaitStop()).hasMessageContainingAll("stops at message 1", "404");
        assertThat(queue.waiting).hasSize(2);
        appId = api.post("/api/v1/app", "{'name': 'Later', 'uid': 'later'}")
                .expect(201)
                .path("id")
                .asText();
        start("");
        assertAllStored(2);
    }

    @Test
    void aRefusedKeyStopsItAndMakesNoDeadLetter() {
        addNumbers(0, 1);
        api = tenant.key("'scopes': ['read']");

        start("");

        assertThat(bridge.awaitStop().isKeyRefused()).isTrue();
        assertThat(queue.waiting).hasSize(1);
    }

    @Test
    void batchesShrinkToWhatAProxyAllows() {
        relay.limitBodiesTo(1000);
        addNumbers(0, 10);
        queue.add(numbered(0, "'a': '" + "x".repeat(1000) + "', "));
        addNumbers(10, 20);

        start("");

        assertAllStored(20);
        assertThat(queue.deadLetters).singleElement().asString().contains("10: ", "413");
    }

    @Test
    void aScriptMapsSkipsOrRefuses() {
        Stream.of("{'n': 0}", "{'skip': true}", "{'n': 1}", "{}", "{'n': -1}", "not JSON")
                .forEach(queue::add);

        start("""
                    transformation: |
                      const handler = async (input, source) => {
                        if (input.skip) return null;
                        if (input.n < 0) return;
                        const n = input.n.valueOf();
                        return {appId: "${APP}", message: {eventType: "a", eventId: `id${source.messageId}`, payload: {n}}};
                      };
                """);

        assertAllStored(2);
        assertThat(api.list(app + "/msg", "eventId")).containsExactly("id2", "id0");
        assertThat(queue.deadLetters)
                .zipSatisfy(
                        List.of(
                                "3: the script failed: line 4: TypeError",
                                "handler must return",
                                "is not valid JSON; for other text, set format: string"),
                        (letter, part) -> assertThat(letter).contains(part));
    }

    @Test
    void aScriptRunsOnlyAsFarAheadAsOneRequestNeeds() {
        IntStream.range(0, 20).forEach(n -> queue.add(String.valueOf(n)));
        relay.setDown(true);

        start("""
                    transformation: |
                      function handler(n) {
                        return {appId: "${APP}", message: {eventType: "a", payload: {n}, pad: "x".repeat(250000)}};
                      }
                """);

        bridge.awaitTrouble("test", "answered 502");
        assertThat(queue.mapped).hasValue(9);
        relay.setDown(false);
        assertAllStored(20);
    }

    @Test
    void aScriptCanTakeText() {
        Stream.of("n=0", numbered(1, "").replace(" ", "")).forEach(queue::add);

        start("""
                    transformation:
                      format: string
                      src: |
                        function handler(text) {
                          if (text[0] === "{") return JSON.parse(text);
                          return {appId: "${APP}", message: {eventType: "a", payload: {n: +text.slice(2)}}};
                        }
                """);

        assertAllStored(2);
    }

    private void start(String more) {
        SenderConfig read = RunningBridge.config(
                        """
                        senders:
                          - name: test
                            input: {type: rabbitmq, uri: "amqp://127.0.0.1:1", queue_name: unused}
                        """ + more,
                        Map.of("POSTRIDER_URL", relay.url(), "POSTRIDER_API_KEY", api.token(), "APP", appId))
                .senders()
                .get(0);
        bridge = new RunningBridge(
                List.of(new SenderConfig(read.name(), queue, read.script(), read.output(), read.batchSize())));
    }

    private String numbered(int n, String fields) {
        return "{'appId': '%s', 'message': {%s'eventType': 'a', 'payload': {'n': %d}}}".formatted(appId, fields, n);
    }

    private void addNumbers(int from, int to) {
        IntStream.range(from, to).forEach(n -> queue.add(numbered(n, "")));
    }

    private List<Integer> stored() {
        return sql.list(
                "select (convert_from(payload, 'UTF8')::json ->> 'n')::int as n from postrider.message where app_id = ? order by id",
                row -> row.integer("n"),
                appId);
    }

    private void assertAllStored(int count) {
        queue.awaitEmpty();
        assertThat(stored()).isEqualTo(IntStream.range(0, count).boxed().toList());
    }
}

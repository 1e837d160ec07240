package dev.postrider.message.ordering;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import dev.postrider.outbox.Content;
import dev.postrider.outbox.Envelope;
import dev.postrider.outbox.Message;
import dev.postrider.outbox.Outbox;
import dev.postrider.outbox.Submission;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import dev.postrider.testing.WorkerPass;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class OrderingTest extends ApiTest {
    @Inject
    Outbox outbox;

    private String endpoint;

    @BeforeEach
    void createOrderedEndpoint() {
        endpoint = tenant.endpoint(app, receiver);
        set("{'ordered': true, 'retrySchedule': [3600]}");
    }

    @Test
    void aFailingMessageHoldsUpOnlyItsOwnKeyUntilItIsSkipped() {
        receiver.answering(500, 200);
        String stuck = send("a");
        tenant.awaitAttempts(app, stuck, 1);
        List<String> behind = List.of(send("a"), send("a"));
        String other = send("b");
        tenant.awaitDelivery(endpoint, other, "success");

        assertThat(api.list(endpoint + "/blocking")).singleElement().satisfies(line -> {
            assertThat(line.path("orderingKey").asText()).isEqualTo("a");
            assertThat(line.path("msgId").asText()).isEqualTo(stuck);
            assertThat(line.path("failures").asInt()).isEqualTo(1);
            assertThat(line.path("waiting").asInt()).isEqualTo(2);
            assertThat(line.path("nextAttempt"))
                    .isEqualTo(tenant.delivery(endpoint, stuck).path("nextAttempt"));
        });
        skip(stuck).expect(204);

        receiver.awaitRequests(4);
        assertThat(receiver.messageIds()).containsExactly(stuck, other, behind.get(0), behind.get(1));
        assertThat(tenant.delivery(endpoint, stuck).path("endReason").asText()).isEqualTo("skipped");
        skip(stuck).expectError(404, "not_found");
    }

    @Test
    void aMessageInFlightCannotBeSkippedButOneBehindItCan() {
        receiver.holding();
        List<String> ids = List.of(send("a"), send("a"), send("a"));
        receiver.awaitFirst();

        assertThat(api.list(endpoint + "/blocking", "inFlight")).containsExactly("true");
        skip(ids.get(0)).expectError(409, "conflict");
        skip(ids.get(1)).expect(204);
        WorkerPass.await(tenant);
        assertThat(receiver.requests()).hasSize(1);
        receiver.answering(200).release(200);

        tenant.awaitDelivery(endpoint, ids.get(2), "success");
        assertThat(receiver.messageIds()).containsExactly(ids.get(0), ids.get(2));
    }

    @Test
    void aResendThatSucceedsLetsTheNextGo() {
        receiver.answering(500, 200);
        String stuck = send("a");
        String next = send("a");
        tenant.awaitAttempts(app, stuck, 1);

        resend(stuck);

        tenant.awaitDelivery(endpoint, next, "success");
        assertThat(receiver.messageIds()).containsExactly(stuck, stuck, next);
    }

    @Test
    void linesArePagedByKeyAndCountedUpToAThousand() {
        set("{'paused': true}");
        enqueue(1002, i -> "long");
        enqueue(1001, i -> "longer");
        enqueue(1, i -> "ü / &");
        tenant.send(app);

        List<String> lines = new ArrayList<>();
        JsonNode page = Json.MAPPER.missingNode();
        while (!page.path("done").asBoolean()) {
            page = api.get(endpoint + "/blocking?limit=1&iterator="
                            + page.path("iterator").asText())
                    .expect(200);
            JsonNode line = page.path("data").path(0);
            lines.add(line.path("orderingKey").asText() + " " + line.path("waiting") + " " + line.path("moreWaiting"));
        }

        assertThat(lines).containsExactly("null 0 false", "long 1000 true", "longer 1000 false", "ü / & 0 false");
        for (String iterator : List.of("x", "kA", "kAA", "k%20")) {
            api.get(endpoint + "/blocking?iterator=" + iterator).expectInvalid("query.iterator");
        }
    }

    @Test
    void turningOrderOffReleasesEverythingThatWaits() {
        receiver.answering(500, 200);
        String stuck = send("a");
        tenant.awaitAttempts(app, stuck, 1);
        enqueue(1100, i -> "a");

        set("{'ordered': false}");

        assertThat(receiver.awaitRequests(1101))
                .extracting(Receiver.Request::messageId)
                .doesNotHaveDuplicates();
        assertThat(api.list(endpoint + "/blocking")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anAttemptDuringWhichOrderWentOffHoldsUpNothingWhenOrderIsBack(boolean backBeforeItFails) {
        receiver.holding();
        String old = send("a");
        receiver.awaitFirst();
        set("{'ordered': false}");
        WorkerPass.await(tenant);
        set("{'ordered': " + backBeforeItFails + "}");
        receiver.answering(200).release(500);
        tenant.awaitAttempts(app, old, 1);
        set("{'ordered': true}");

        tenant.awaitDelivery(endpoint, send("a"), "success");
        assertThat(api.list(endpoint + "/blocking")).isEmpty();
    }

    @Test
    void nothingIsStrandedWhenOrderGoesOffAndOnAgain() {
        set("{'paused': true}");
        enqueue(1200, i -> "key" + i % 40);

        set("{'ordered': false}");
        set("{'ordered': true, 'paused': false}");

        assertThat(receiver.awaitRequests(1200))
                .extracting(Receiver.Request::messageId)
                .doesNotHaveDuplicates();
    }

    /** Whatever fails, is resent or is skipped, no message is tried once a later one of its key has been. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void orderHoldsPerKey(long seed) {
        Random random = new Random(seed);
        set("{'retrySchedule': [60, 60]}");
        Map<String, AtomicInteger> failuresLeft = new ConcurrentHashMap<>();
        receiver.behaving((request, response) -> response.setStatusCode(
                        failuresLeft
                                                .computeIfAbsent(
                                                        request.messageId(),
                                                        id -> new AtomicInteger(request.json()
                                                                .path("failures")
                                                                .asInt()))
                                                .getAndDecrement()
                                        > 0
                                ? 500
                                : 200)
                .end());
        Map<String, String> keys = new LinkedHashMap<>();
        Set<String> skipped = new HashSet<>();
        Set<String> resent = new HashSet<>();

        for (int i = 0; i < 60; i++) {
            String key = "key" + random.nextInt(4);
            keys.put(send(key, Math.max(0, random.nextInt(10) - 5)), key);
            String recent = List.copyOf(keys.keySet()).get(Math.max(0, i - random.nextInt(8)));
            int action = random.nextInt(10);
            if (action == 0 && skip(recent).status() == 204) {
                skipped.add(recent);
            } else if (action == 1) {
                resend(recent);
                resent.add(recent);
            } else if (action < 5) {
                clock.advance(Duration.ofSeconds(70));
            }
        }
        // A change of settings has the worker look at the clock at once.
        Eventually.holds(() -> {
            clock.advance(Duration.ofSeconds(70));
            set("{}");
            assertThat(api.list(endpoint + "/blocking")).isEmpty();
        });

        List<String> sent = List.copyOf(keys.keySet());
        Map<String, List<Integer>> arrivals = receiver.messageIds().stream()
                .filter(id -> !resent.contains(id))
                .collect(groupingBy(keys::get, Collectors.mapping(sent::indexOf, Collectors.toList())));
        assertThat(arrivals)
                .hasSize(4)
                .allSatisfy((key, places) -> assertThat(places).isSorted());
        Map<String, JsonNode> deliveries = api.list(endpoint + "/msg?expanded_statuses=true&limit=250").stream()
                .collect(toMap(row -> row.path("id").asText(), row -> row));
        assertThat(sent).filteredOn(id -> !resent.contains(id)).allSatisfy(id -> {
            int failures = deliveries.get(id).path("payload").path("failures").asInt();
            assertThat(deliveries.get(id).path("statusText").asText())
                    .isEqualTo(skipped.contains(id) ? "canceled" : failures < 3 ? "success" : "fail");
            if (!skipped.contains(id)) {
                assertThat(Collections.frequency(receiver.messageIds(), id)).isEqualTo(Math.min(failures + 1, 3));
            }
        });
    }

    private void set(String fields) {
        api.patch(endpoint + "/delivery", fields).expect(200);
    }

    private String send(String key) {
        return send(key, 0);
    }

    private String send(String key, int failures) {
        return tenant.send(
                app, Map.of("eventType", "order.paid", "orderingKey", key, "payload", Map.of("failures", failures)));
    }

    private void enqueue(int count, IntFunction<String> key) {
        outbox.enqueue(IntStream.range(0, count)
                .mapToObj(i -> Message.create(
                        clock.instant(),
                        new Envelope("order.paid", null, null, null, key.apply(i), null, null),
                        Content.json(Api.bytes("{}"))))
                .map(message -> new Submission(tenant.id(), TestTenant.idOf(app), message, null))
                .toList());
    }

    private Api.Answer skip(String id) {
        return api.post(endpoint + "/blocking/" + id + "/skip", null);
    }

    private void resend(String id) {
        api.post(app + "/msg/" + id + "/endpoint/" + TestTenant.idOf(endpoint) + "/resend", "{}")
                .expect(202);
    }
}

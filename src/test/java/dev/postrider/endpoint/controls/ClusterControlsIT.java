package dev.postrider.endpoint.controls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.Setting;
import dev.postrider.testing.Api;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestPostgres;
import dev.postrider.testing.TestTenant;
import dev.postrider.testing.WorkerPass;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Two nodes on one database. Starting a node is slow, so each test takes them as the one before left them. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterControlsIT {
    private static TestPostgres postgres;
    private static ServerProcess first;
    private static ServerProcess second;
    private static TestTenant viaFirst;
    private static TestTenant viaSecond;

    @BeforeAll
    static void start() {
        postgres = new TestPostgres();
        first = new ServerProcess()
                .withDatabase(postgres.url())
                .withLoopbackReceivers()
                .launch("serve");
        second = new ServerProcess()
                .withDatabase(postgres.url())
                .withLoopbackReceivers()
                .launch("serve");
        viaFirst = TestTenant.create(new Api(first.awaitListening().url(), first.adminToken()));
        viaSecond = new TestTenant(
                viaFirst.id(),
                new Api(second.awaitListening().url(), viaFirst.api().token()),
                new Api(second.url(), second.adminToken()));
    }

    @AfterAll
    static void stop() {
        first.close();
        second.close();
        postgres.close();
    }

    @Test
    @Order(1)
    void maxConcurrencyHoldsAcrossNodes() {
        String app = viaFirst.app();
        Receiver receiver = new Receiver().holding();
        set(viaFirst, viaFirst.endpoint(app, receiver), "{'maxConcurrency': 2}");

        IntStream.range(0, 8).forEach(i -> either(i).send(app));

        for (int received = 2; received <= 8; received += 2) {
            receiver.awaitRequests(received);
            WorkerPass.await(either(received / 2));
            assertThat(receiver.heldCount()).isEqualTo(2);
            receiver.release(200);
        }
    }

    @Test
    @Order(2)
    void orderAndPauseOutliveTheNodesThatBeganThem() {
        String pausedApp = viaFirst.app();
        Receiver sleeper = new Receiver();
        String paused = viaFirst.endpoint(pausedApp, sleeper);
        viaSecond.awaitAttempts(pausedApp, viaSecond.send(pausedApp), 1);
        set(viaFirst, paused, "{'paused': true}");
        List<String> kept = new ArrayList<>(List.of(viaSecond.send(pausedApp), viaFirst.send(pausedApp)));

        keepsOrderWhileTheFirstNodeStops();

        keepsLimitsWhileTheSecondNodeStops();
        second.with(Setting.ROLES, "api").start();
        kept.add(viaFirst.send(pausedApp));
        WorkerPass.await(viaFirst);
        assertThat(sleeper.requests()).hasSize(1);

        set(viaSecond, paused, "{'paused': false}");
        sleeper.awaitRequests(4);
        assertThat(sleeper.messageIds().subList(1, 4)).containsExactlyInAnyOrderElementsOf(kept);
    }

    @Test
    @Order(3)
    void pollingNeedsNoWorker() {
        first.terminate().awaitExit();
        String app = viaSecond.app();
        viaSecond
                .api()
                .post(app + "/destination", "{'type': 'pollingEndpoint', 'uid': 'sink'}")
                .expect(201);

        String id = viaSecond.send(app);

        assertThat(viaSecond.api().list(app + "/poller/sink", "id")).containsExactly(id);
    }

    @Test
    @Order(4)
    void thePackagedMigrationsLeaveNoFunctionOpenToEveryRole() {
        assertThat(TestPostgres.query(
                        postgres.url(),
                        "select has_function_privilege('public', 'postrider.send'::regproc::oid, 'execute')"))
                .isEqualTo("f");
    }

    /** The first node is told to stop while attempts are in flight, retries are due and more messages come. */
    private static void keepsOrderWhileTheFirstNodeStops() {
        Random random = new Random(7);
        String app = viaFirst.app();
        Receiver receiver = new Receiver().holding();
        String endpoint = viaFirst.endpoint(app, receiver);
        set(viaFirst, endpoint, "{'ordered': true, 'retrySchedule': [1, 1]}");
        Map<String, List<String>> sent = new HashMap<>();
        Set<String> failOnce = ConcurrentHashMap.newKeySet();
        Set<String> accepted = ConcurrentHashMap.newKeySet();

        for (int i = 0; i < 96; i++) {
            if (i == 48) {
                receiver.awaitRequests(8);
                first.terminate();
                receiver.behaving((request, response) -> {
                    boolean fail = request.json().path("flaky").asBoolean() && failOnce.add(request.messageId());
                    if (!fail) {
                        accepted.add(request.messageId());
                    }
                    response.setStatusCode(fail ? 500 : 200).end();
                });
                receiver.release(500);
            }
            String key = "key" + (i < 8 ? i : random.nextInt(8));
            Object payload = Map.of("key", key, "flaky", random.nextInt(16) == 0);
            String id = (i < 48 ? either(i) : viaSecond)
                    .send(app, Map.of("eventType", "a", "orderingKey", key, "payload", payload));
            sent.computeIfAbsent(key, each -> new ArrayList<>()).add(id);
        }
        first.awaitExit();
        Eventually.holds(
                () -> assertThat(viaSecond.api().list(endpoint + "/blocking")).isEmpty());

        assertThat(accepted).hasSize(96);
        assertThat(receiver.requests()).as("no attempt is made twice").hasSize(96 + 8 + failOnce.size());
        sent.forEach((key, ids) -> assertThat(
                        receiver.messageIds().stream().filter(ids::contains).map(ids::indexOf))
                .as(key)
                .isSorted());
    }

    /** The second node has all the requests under way, since the first starts only after them. */
    private static void keepsLimitsWhileTheSecondNodeStops() {
        Receiver limited = new Receiver();
        Receiver resumed = new Receiver();
        Receiver free = new Receiver();
        holdOnSecond(limited, "1", 2);
        String paused = holdOnSecond(resumed, "1", 2);
        holdOnSecond(free, "null", 11);
        set(viaSecond, paused, "{'paused': true}");
        first.start();
        set(viaFirst, paused, "{'paused': false}");

        second.terminate();
        // Its last message goes when the second node gives up what it can.
        free.awaitRequests(11);
        WorkerPass.await(viaFirst);

        assertThat(List.of(limited.heldCount(), resumed.heldCount())).containsOnly(1);
        Stream.of(limited, resumed, free).forEach(each -> each.answering(200).release(200));
        limited.awaitRequests(2);
        resumed.awaitRequests(2);
        second.awaitExit();
    }

    private static String holdOnSecond(Receiver receiver, String maxConcurrency, int messages) {
        String app = viaSecond.app();
        String endpoint = viaSecond.endpoint(app, receiver.holding());
        set(viaSecond, endpoint, "{'timeoutSeconds': 60, 'maxConcurrency': " + maxConcurrency + "}");
        IntStream.range(0, messages).forEach(i -> viaSecond.send(app));
        receiver.awaitFirst();
        return endpoint;
    }

    private static TestTenant either(int turn) {
        return turn % 2 == 0 ? viaFirst : viaSecond;
    }

    private static void set(TestTenant via, String endpoint, String fields) {
        via.api().patch(endpoint + "/delivery", fields).expect(200);
    }
}

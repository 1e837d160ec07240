package dev.postrider.upgrade.rolling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.faults.ArrivalCounts;
import dev.postrider.faults.Cluster;
import dev.postrider.faults.RetryingClient;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/**
 * Load that waits in the database before it is delivered: to ordered, filtered, throttled, limited and polling
 * endpoints, and through retries, resends and a recovery. One sender, so that the order is known, takes turns with REST
 * and SQL.
 */
final class ParkedTraffic implements AutoCloseable {
    private static final int LINES = 3;
    private static final int FAILING_ONE_IN = 10;

    /** The most deliveries that may wait: a backlog for each node to hand over, and one that soon drains. */
    private static final int BACKLOG = 90;

    final RetryingClient client;
    private final Cluster cluster;
    private final TestTenant tenant;
    private final SqlSender sql;
    private final String app;
    private final String resent;
    private final String recovered;
    private final String poller;
    private final Random random = new Random(0);
    private final ArrivalCounts arrivals =
            new ArrivalCounts("ordered", "filtered", "throttled", "limited", "resent", "recovered", "polling");
    private final Queue<String> toResend = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<Void> sender;
    private volatile boolean sending = true;
    private String pollPosition = "";

    ParkedTraffic(Cluster cluster, TestTenant tenant, SqlSender sql) {
        this.cluster = cluster;
        this.tenant = tenant;
        this.sql = sql;
        this.client = new RetryingClient(cluster, tenant.api().token(), Duration.ofSeconds(30));
        this.app = tenant.app();
        endpoint("ordered", "{'ordered': true}", id -> {});
        endpoint("filtered", "{'ordered': true, 'filter': 'has(payload.flaky)'}", id -> {});
        endpoint("limited", "{'maxConcurrency': 2}", id -> {});
        tenant.api()
                .patch(endpoint("throttled", "{}", id -> {}), "{'throttleRate': 20}")
                .expect(200);
        this.resent = endpoint("resent", "{'retrySchedule': []}", toResend::add);
        this.recovered = endpoint("recovered", "{'retrySchedule': []}", id -> {});
        tenant.api()
                .post(app + "/destination", "{'type': 'pollingEndpoint', 'uid': 'polling'}")
                .expect(201);
        this.poller = app + "/poller/polling?iterator=";
        this.sender = CompletableFuture.runAsync(this::sendUntilStopped, task -> new Thread(task).start());
    }

    /** Waits until so many more messages have been accepted, which takes deliveries to keep up. */
    void awaitMore(int messages) {
        int target = arrivals.acceptedCount() + messages;
        await().atMost(Duration.ofMinutes(2)).until(() -> arrivals.acceptedCount() >= target || sender.isDone());
        // Throws what ended the sender.
        sender.getNow(null);
    }

    /** Stops sending, repairs what failed, and checks that each message arrived once at each endpoint. */
    void settle() {
        sending = false;
        sender.join();
        // A polling endpoint's deliveries stay in the outbox until they are polled.
        Eventually.holds(
                () -> assertThat(poll()).as("the end of the polling log").isTrue());
        cluster.awaitEmptyOutbox(app);
        resendFailures();
        client.post(random, recovered + "/recover", "{'since': '2020-01-01'}").ifPresent(tenant::awaitTask);
        cluster.awaitEmptyOutbox(app);

        assertThat(client.surprises()).as("unexpected answers").isEmpty();
        assertThat(arrivals.lost()).as("lost deliveries").isEmpty();
        assertThat(arrivals.doubled()).as("doubled deliveries").isEmpty();
        assertThat(arrivals.overtaken("ordered")).as("deliveries out of order").isEmpty();
        assertThat(arrivals.overtaken("filtered"))
                .as("filtered deliveries out of order")
                .isEmpty();
    }

    @Override
    public void close() {
        sending = false;
    }

    /** Its receiver fails the first attempt of some messages. */
    private String endpoint(String name, String controls, Consumer<String> onFailure) {
        Set<String> failedOnce = ConcurrentHashMap.newKeySet();
        String endpoint = tenant.endpoint(app, new Receiver().behaving((request, response) -> {
                    if (request.json().path("flaky").asBoolean() && failedOnce.add(request.messageId())) {
                        onFailure.accept(request.messageId());
                        response.setStatusCode(500).end();
                    } else {
                        arrivals.acknowledge(name, request.messageId());
                        response.end();
                    }
                }));
        tenant.api().patch(endpoint + "/delivery", controls).expect(200);
        return endpoint;
    }

    private void sendUntilStopped() {
        for (int n = 0; sending; n++) {
            String key = "line-" + n % LINES;
            String payload = "{\"flaky\": " + (random.nextInt(FAILING_ONE_IN) == 0) + "}";
            if (n % 2 == 0) {
                arrivals.accept(sql.send(app, payload, key), key);
            } else {
                client.post(
                                random,
                                app + "/msg",
                                "{'eventType': 'a', 'orderingKey': '%s', 'payload': %s}".formatted(key, payload))
                        .ifPresent(message -> arrivals.accept(message.path("id").asText(), key));
            }
            Eventually.holds(() -> {
                resendFailures();
                poll();
                assertThat(waiting()).as("deliveries that do not arrive").hasSizeLessThan(BACKLOG);
            });
        }
    }

    private List<ArrivalCounts.Receipt> waiting() {
        return arrivals.lost().stream()
                .filter(owed -> !owed.receiver().equals("recovered"))
                .toList();
    }

    private void resendFailures() {
        while (!toResend.isEmpty()) {
            client.post(
                    random,
                    app + "/msg/" + toResend.remove() + "/endpoint/" + TestTenant.idOf(resent) + "/resend",
                    "{}");
        }
    }

    /** Reads one page, and tells whether it was the last. */
    private boolean poll() {
        JsonNode page = client.get(random, poller + pollPosition)
                .orElseThrow(() -> new IllegalStateException("A poll was answered with " + client.surprises()));
        page.path("data")
                .forEach(message ->
                        arrivals.acknowledge("polling", message.path("id").asText()));
        pollPosition = page.path("iterator").asText();
        return page.path("done").asBoolean();
    }
}

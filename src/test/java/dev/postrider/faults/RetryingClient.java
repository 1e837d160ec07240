package dev.postrider.faults;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import dev.postrider.testing.Api;
import dev.postrider.testing.ServerProcess;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Repeats a request on any running node, with its idempotency key, until the answer is something other than 503. */
public final class RetryingClient {
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(2))
            .build();

    private static final Duration GIVE_UP_AFTER = Duration.ofMinutes(2);

    private final Cluster cluster;
    private final String token;
    private final Duration timeout;
    private final Queue<String> surprises = new ConcurrentLinkedQueue<>();
    private final Queue<String> refusals = new ConcurrentLinkedQueue<>();

    public RetryingClient(Cluster cluster, String token, Duration timeout) {
        this.cluster = cluster;
        this.token = token;
        this.timeout = timeout;
    }

    /** The body of the 202, or nothing after a surprise. */
    public Optional<JsonNode> post(Random random, String path, String body) {
        HttpRequest.Builder request = HttpRequest.newBuilder()
                .header("Idempotency-Key", Long.toString(random.nextLong()))
                .POST(HttpRequest.BodyPublishers.ofByteArray(Api.bytes(body)));
        return call(random, path, request, 202);
    }

    /** The body of the 200, or nothing after a surprise. */
    public Optional<JsonNode> get(Random random, String path) {
        return call(random, path, HttpRequest.newBuilder(), 200);
    }

    /** The answers that were neither a success nor a 503 with Retry-After. */
    public List<String> surprises() {
        return List.copyOf(surprises);
    }

    /** The bodies of the 503s. */
    public List<String> refusals() {
        return List.copyOf(refusals);
    }

    private Optional<JsonNode> call(Random random, String path, HttpRequest.Builder request, int success) {
        request.timeout(timeout).header("Authorization", "Bearer " + token);
        try {
            Optional<HttpResponse<String>> answer = Optional.empty();
            for (long deadline = System.nanoTime() + GIVE_UP_AFTER.toNanos(); answer.isEmpty(); ) {
                if (System.nanoTime() - deadline > 0) {
                    surprises.add("no node answers " + path);
                    return Optional.empty();
                }
                // Paces the clients, so that two cores are enough for the servers too.
                Thread.sleep(random.nextInt(40));
                answer = tryOn(cluster.node(random.nextInt(cluster.nodes.size())), path, request);
            }
            if (answer.get().statusCode() == success) {
                return Optional.of(Json.tree(answer.get().body()));
            }
            surprises.add(answer.get().statusCode() + " " + answer.get().body());
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private Optional<HttpResponse<String>> tryOn(ServerProcess node, String path, HttpRequest.Builder request)
            throws InterruptedException {
        if (!node.isAlive()) {
            return Optional.empty();
        }
        try {
            HttpResponse<String> answer =
                    HTTP.send(request.uri(node.url().resolve(path)).build(), HttpResponse.BodyHandlers.ofString());
            if (answer.statusCode() != 503) {
                return Optional.of(answer);
            }
            refusals.add(answer.body());
            if (answer.headers().firstValue("Retry-After").isEmpty()) {
                surprises.add("503 " + answer.body());
            }
            return Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}

package dev.postrider.cli.listen;

import dev.postrider.base.json.Json;
import dev.postrider.cli.client.ApiClient;
import dev.postrider.cli.client.CommandFailure;
import dev.postrider.cli.client.Exit;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One polling endpoint on a server, read by the consumer of the same name. */
public final class PollingClient {
    /** Short, so that a listener that is started again need not wait. Commits count after a lease's end too. */
    private static final int LEASE_MILLIS = 1000;

    /** {@code rawPayload} is null once the payload has expired. */
    record Entry(
            long offset,
            String id,
            String eventType,
            @Nullable String rawPayload,
            @Nullable Map<String, String> headers) {}

    record Batch(List<Entry> data, boolean done) {}

    private final ApiClient api;
    private final RetryLoop retry;
    private final String app;
    private final String name;
    private final String consumer;

    public PollingClient(ApiClient api, String app, String name, PrintWriter err) {
        this.api = api;
        this.retry = new RetryLoop(err);
        this.app = app;
        this.name = name;
        this.consumer = ApiClient.path("/api/v1/app/%s/polling-endpoint/%s/consumer/%s", app, name, name);
    }

    /** Creates the polling endpoint if it is missing, sets those filters that are not empty, and gives its secret. */
    public String open(List<String> eventTypes, List<String> channels) throws InterruptedException {
        Map<String, Object> fields = new HashMap<>(
                Map.of("type", "pollingEndpoint", "uid", name, "eventTypes", eventTypes, "channels", channels));
        fields.values().removeIf(List.of()::equals);
        String destination = ApiClient.path("/api/v1/app/%s/destination/%s", app, name);
        if (retry.untilAnswered(() -> api.find(destination)).isEmpty()) {
            retry.untilAnswered(() -> api.put(destination, fields));
        } else if (!eventTypes.isEmpty() || !channels.isEmpty()) {
            retry.untilAnswered(() -> api.patch(destination, fields));
        }
        String secret = retry.untilAnswered(
                        () -> api.get(ApiClient.path("/api/v1/app/%s/endpoint/%s/secret", app, name)))
                .path("key")
                .asText();
        if (!secret.startsWith("whsec_")) {
            throw new CommandFailure(
                    Exit.FAILED,
                    "This endpoint's key is ed25519, whose private half stays on the server. Use another --name.");
        }
        return secret;
    }

    Batch next() throws InterruptedException {
        return Json.MAPPER.convertValue(
                retry.untilAnswered(() -> api.get(consumer + "?raw=true&lease_duration_ms=" + LEASE_MILLIS)),
                Batch.class);
    }

    void commit(long offset) throws InterruptedException {
        retry.untilAnswered(() -> api.post(consumer + "/commit", Map.of("offset", offset)));
    }
}

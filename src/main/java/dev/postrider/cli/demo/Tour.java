package dev.postrider.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import dev.postrider.base.settings.OperatorUrl;
import dev.postrider.base.settings.Settings;
import dev.postrider.cli.client.ApiClient;
import dev.postrider.dispatch.telemetry.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** Shows one message from its acceptance to its verified arrival, through the public API, and says what to try next. */
public final class Tour {
    /** What the next run takes up again. It lies in the owner-only data folder. */
    private record Memory(String tenantId, String apiKey, int receiverPort) {}

    private static final String PAYLOAD = "{\"orderId\": \"A-2001\", \"amount\": 4200}";
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final Duration PAUSE = Duration.ofMillis(200);

    private final Settings settings;
    private final PrintWriter out;
    private final ApiClient operator;

    public Tour(Settings settings, PrintWriter out) {
        this.settings = settings;
        this.out = out;
        this.operator = new ApiClient(OperatorUrl.of(settings), settings.adminToken());
    }

    public void run() {
        try {
            Path file = settings.dataDir().resolve("demo.json");
            Memory former = recall(file);
            DemoReceiver receiver = new DemoReceiver(former.receiverPort());
            Memory memory = signIn(former, receiver);
            Files.write(file, Json.bytes(memory));
            Files.writeString(settings.dataDir().resolve(".gitignore"), "*\n");

            ApiClient api = new ApiClient(settings.localUrl(), memory.apiKey());
            Shop shop = new Shop(api, receiver);
            shop.open();
            out.printf(
                    "%nThe tenant Acme has the application %s, with three endpoints on this machine.%n%n",
                    Shop.APP_UID);
            showOneMessage(api, shop, receiver);
            receiver.onWebhook(webhook -> out.println(arrival(webhook)));
            invite(api, memory.apiKey());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Memory recall(Path file) {
        try {
            return Json.read(Files.readAllBytes(file), Memory.class);
        } catch (IOException | UncheckedIOException firstRun) {
            return new Memory("none", "none", 0);
        }
    }

    /** A visitor may have revoked the key, or deleted the tenant. */
    private Memory signIn(Memory former, DemoReceiver receiver) {
        String tenantId = operator.find("/admin/v1/tenant/" + former.tenantId())
                .filter(tenant -> !tenant.path("suspended").asBoolean())
                .orElseGet(() -> operator.post("/admin/v1/tenant", Map.of("name", "Acme", "environment", "dev")))
                .path("id")
                .asText();
        boolean keyWorks = tenantId.equals(former.tenantId())
                && new ApiClient(settings.localUrl(), former.apiKey())
                        .find("/api/v1/app")
                        .isPresent();
        String key = keyWorks
                ? former.apiKey()
                : operator.post("/admin/v1/tenant/" + tenantId + "/key", Map.of("name", "demo"))
                        .path("token")
                        .asText();
        return new Memory(tenantId, key, receiver.port());
    }

    private void showOneMessage(ApiClient api, Shop shop, DemoReceiver receiver) {
        Map<String, DemoReceiver.Webhook> arrived = new ConcurrentHashMap<>();
        receiver.onWebhook(webhook -> arrived.put(webhook.id(), webhook));
        receiver.failOnce(PAYLOAD);
        String id = shop.send("order.paid", PAYLOAD);
        out.printf("Sent order.paid as %s. The receiver will fail once.%n", id);

        String attempts = Shop.APP + "/attempt/msg/" + id + "?endpoint_id=" + DemoReceiver.HEALTHY;
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        for (int shown = 0; System.nanoTime() - deadline < 0; ) {
            JsonNode newestFirst = api.get(attempts).path("data");
            if (newestFirst.size() == shown) {
                LockSupport.parkNanos(PAUSE.toNanos());
                continue;
            }
            JsonNode attempt = newestFirst.path(newestFirst.size() - ++shown);
            int status = attempt.path("responseStatusCode").asInt();
            out.printf(
                    "  attempt %d  %s  %d %s%n",
                    shown,
                    attempt.path("timestamp").asText(),
                    status,
                    Printable.of(attempt.path("response").asText()));
            DemoReceiver.Webhook webhook = arrived.get(id);
            if (status == 200 && webhook != null) {
                out.println(arrival(webhook));
                return;
            }
        }
        out.printf(
                "It has not arrived. Was the endpoint changed in an earlier run? Delete %s to start afresh.%n",
                settings.dataDir());
    }

    private static String arrival(DemoReceiver.Webhook webhook) {
        return "Received %s %s%n  webhook-signature: %s (%s)"
                .formatted(
                        Printable.of(webhook.id()),
                        Printable.of(webhook.body()),
                        Printable.of(webhook.signature()),
                        webhook.verified() ? "verified" : "DOES NOT MATCH");
    }

    private void invite(ApiClient api, String key) {
        String portal = api.post("/api/v1/auth/app-portal-access/" + Shop.APP_UID, Map.of())
                .path("url")
                .asText();
        out.printf("""

                Portal     %s
                API key    %s
                API docs   %s/docs

                Send one yourself:
                curl %3$s%s/msg -H 'Authorization: Bearer %2$s' -H 'Content-Type: application/json' -d '{"eventType": "order.paid", "payload": {"orderId": "A-2002", "amount": 1500}}'

                The data and the admin token are in %s. Serving until Ctrl-C.
                """, portal, key, settings.publicUrl(), Shop.APP, settings.dataDir());
    }
}

package dev.postrider.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.postrider.wire.signing.Signatures;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Plays a customer's servers on loopback: one that is healthy, one that is flaky and one that is down. */
final class DemoReceiver {
    record Webhook(String id, String signature, String body, boolean verified) {}

    private record Answer(int status, String body) {}

    static final String HEALTHY = "fulfilment";
    static final String FLAKY = "analytics";
    static final String DOWN = "accounting";

    private static final int THREADS = 8;
    private static final int MOST_BODY_BYTES = 2 << 20;
    private static final int FLAKY_FAILS_ONE_IN = 4;

    private final HttpServer server;
    private final Map<String, String> secrets = new ConcurrentHashMap<>();
    private final AtomicInteger flakyRequests = new AtomicInteger();
    private final AtomicReference<@Nullable String> failOnce = new AtomicReference<>();
    private volatile Consumer<Webhook> listener = webhook -> {};

    /** Takes the port of the last run if it can, since retries that are left over from it go there. */
    DemoReceiver(int formerPort) throws IOException {
        server = bind(formerPort);
        server.setExecutor(Executors.newFixedThreadPool(THREADS));
        server.createContext("/", this::receive);
        server.start();
    }

    int port() {
        return server.getAddress().getPort();
    }

    String url(String name) {
        return "http://127.0.0.1:" + port() + "/" + name;
    }

    void trust(String name, String secret) {
        secrets.put(name, secret);
    }

    /** Has the healthy server refuse the next webhook with this body. */
    void failOnce(String body) {
        failOnce.set(body);
    }

    /** Hears of each webhook that reaches the healthy server, unless it is told to fail. */
    void onWebhook(Consumer<Webhook> listener) {
        this.listener = listener;
    }

    private static HttpServer bind(int port) throws IOException {
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        try {
            return HttpServer.create(new InetSocketAddress(loopback, port), 0);
        } catch (BindException taken) {
            return HttpServer.create(new InetSocketAddress(loopback, 0), 0);
        }
    }

    private void receive(HttpExchange exchange) throws IOException {
        try (exchange) {
            String name = exchange.getRequestURI().getPath().substring(1);
            Answer answer = answer(name, read(name, exchange));
            byte[] body = answer.body().getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", body[0] == '{' ? "application/json" : "text/html");
            exchange.sendResponseHeaders(answer.status(), body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Webhook read(String name, HttpExchange exchange) throws IOException {
        UnaryOperator<String> header =
                field -> requireNonNullElse(exchange.getRequestHeaders().getFirst("webhook-" + field), "");
        byte[] body = exchange.getRequestBody().readNBytes(MOST_BODY_BYTES);
        String secret = secrets.get(name);
        String timestamp = header.apply("timestamp");
        boolean verified = secret != null
                && timestamp.matches("\\d{1,18}")
                && Signatures.verify(
                        secret, header.apply("id"), Long.parseLong(timestamp), body, header.apply("signature"));
        return new Webhook(header.apply("id"), header.apply("signature"), new String(body, UTF_8), verified);
    }

    private Answer answer(String name, Webhook webhook) {
        if (name.equals(DOWN)) {
            return new Answer(502, "<html><body><h1>502 Bad Gateway</h1></body></html>");
        }
        if (name.equals(FLAKY)) {
            LockSupport.parkNanos(Duration.ofMillis(ThreadLocalRandom.current().nextInt(40, 300))
                    .toNanos());
            if (flakyRequests.incrementAndGet() % FLAKY_FAILS_ONE_IN == 0) {
                return new Answer(500, "{\"error\": \"deadlock detected\"}");
            }
        } else {
            String doomed = failOnce.get();
            if (webhook.body().equals(doomed) && failOnce.compareAndSet(doomed, null)) {
                return new Answer(503, "{\"error\": \"restarting\"}");
            }
            listener.accept(webhook);
        }
        return webhook.verified()
                ? new Answer(200, "{\"received\": true}")
                : new Answer(401, "{\"error\": \"bad signature\"}");
    }
}

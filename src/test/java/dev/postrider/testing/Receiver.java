package dev.postrider.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ClientAuth;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.PemTrustOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;

/**
 * A webhook receiver on loopback. All of them share one listener that lives as long as the tests do, so a retry left
 * over from one test can only ever reach our own socket.
 */
public final class Receiver {
    @SuppressWarnings("ArrayRecordComponent")
    public record Request(String method, String uri, Map<String, String> headers, byte[] body) {
        public String text() {
            return new String(body, UTF_8);
        }

        public JsonNode json() {
            return Json.read(body, JsonNode.class);
        }

        public String messageId() {
            return headers.get("webhook-id");
        }

        /** In the form that the official verifiers take. */
        public Map<String, List<String>> headerLists() {
            return headers.entrySet().stream().collect(toMap(Map.Entry::getKey, header -> List.of(header.getValue())));
        }
    }

    private static final ConcurrentMap<String, Receiver> BY_NAME = new ConcurrentHashMap<>();
    private static final Vertx VERTX = Vertx.vertx();
    private static final HttpServer SERVER =
            listen(new HttpServerOptions().setAcceptBacklog(4096).setMaxHeaderSize(1 << 20));

    private final String name;
    private final List<Request> requests = Collections.synchronizedList(new ArrayList<>());
    private final Queue<HttpServerResponse> held = new ConcurrentLinkedQueue<>();
    private volatile BiConsumer<Request, HttpServerResponse> behaviour = (request, response) -> response.end("ok");

    /** Answers 200 until told otherwise. */
    public Receiver() {
        this(UUID.randomUUID().toString());
    }

    /** Takes over the path {@code /name}, for a URL that is already stored. */
    public Receiver(String name) {
        this.name = name;
        BY_NAME.put(name, this);
    }

    public static int port() {
        return SERVER.actualPort();
    }

    /** Serves all receivers on one more port, which it gives, over TLS and only to this client. Both are in PEM. */
    public static int listenWithTls(String identity, String clientCertificate) {
        Buffer pem = Buffer.buffer(identity);
        return listen(new HttpServerOptions()
                        .setSsl(true)
                        .setKeyCertOptions(
                                new PemKeyCertOptions().setCertValue(pem).setKeyValue(pem))
                        .setTrustOptions(new PemTrustOptions().addCertValue(Buffer.buffer(clientCertificate)))
                        .setClientAuth(ClientAuth.REQUIRED))
                .actualPort();
    }

    public String url() {
        return "http://127.0.0.1:" + port() + "/" + name;
    }

    /** Answers with these statuses in turn, and with the last from then on. */
    public Receiver answering(int... statuses) {
        AtomicInteger next = new AtomicInteger();
        return behaving((request, response) -> {
            int status = statuses[Math.min(next.getAndIncrement(), statuses.length - 1)];
            response.setStatusCode(status).end("answer " + status);
        });
    }

    /** Runs on an event loop, so it must not block. */
    public Receiver behaving(BiConsumer<Request, HttpServerResponse> behaviour) {
        this.behaviour = behaviour;
        return this;
    }

    /** Leaves requests unanswered until {@link #release}. */
    public Receiver holding() {
        return behaving((request, response) -> held.add(response));
    }

    public int heldCount() {
        return held.size();
    }

    /** Answers the requests that are held now. */
    public void release(int status) {
        for (int left = held.size(); left > 0; left--) {
            HttpServerResponse response = held.remove();
            if (!response.closed()) {
                response.setStatusCode(status).end();
            }
        }
    }

    public List<Request> requests() {
        synchronized (requests) {
            return List.copyOf(requests);
        }
    }

    public List<String> messageIds() {
        return requests().stream().map(Request::messageId).toList();
    }

    /** Waits until there are at least so many, and gives all. */
    public List<Request> awaitRequests(int count) {
        Eventually.holds(
                () -> assertThat(requests.size()).as("requests received").isGreaterThanOrEqualTo(count));
        return requests();
    }

    public Request awaitFirst() {
        return awaitRequests(1).get(0);
    }

    private static HttpServer listen(HttpServerOptions options) {
        return VERTX.createHttpServer(options)
                .requestHandler(Receiver::route)
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join();
    }

    private static void route(HttpServerRequest http) {
        http.body().onSuccess(body -> {
            Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            http.headers().forEach(header -> headers.put(header.getKey(), header.getValue()));
            Request request = new Request(http.method().name(), http.uri(), headers, body.getBytes());
            Receiver receiver = BY_NAME.get(http.path().split("/", -1)[1]);
            receiver.behaviour.accept(request, http.response());
            receiver.requests.add(request);
        });
    }
}

package dev.postrider.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.standardwebhooks.Webhook;
import dev.postrider.base.json.RawJson;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import io.vertx.core.http.HttpServerResponse;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

@QuarkusTest
class ListenTest extends ApiTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private Thread listener;

    @AfterEach
    void stopListening() throws InterruptedException {
        if (listener != null) {
            listener.interrupt();
            listener.join();
        }
    }

    @Test
    void forwardsEachBodyByteForByteAndSigned() throws Exception {
        receiver.answering(500, 200);
        listen(api.server(), "--event-type", "order.*");
        String object = "{\"z\": 1.10,  \"é\":12345678901234567890}";
        String text = " a,b\n\"é\"\n";

        tenant.send(app, "{'eventType': 'other', 'payload': {}}");
        String first = tenant.send(app, Map.of("eventType", "order.paid", "payload", RawJson.of(object)));
        String second = tenant.send(
                app,
                Map.of(
                        "eventType",
                        "order.paid",
                        "payload",
                        Map.of(),
                        "transformationsParams",
                        Map.of("rawPayload", text, "headers", Map.of("content-type", "text/csv"))));

        awaitOutput(out, second + "  order.paid  200");
        String secret = tenant.secret(app + "/endpoint/listen");
        assertThat(out.toString()).contains("Signing secret: " + secret, first + "  order.paid  500");
        assertThat(receiver.requests()).extracting(Receiver.Request::text).containsExactly(object, text);
        assertThat(receiver.requests())
                .extracting(request -> request.headers().get("content-type"))
                .containsExactly("application/json", "text/csv");
        for (Receiver.Request request : receiver.requests()) {
            new Webhook(secret).verify(request.text(), request.headerLists());
        }
    }

    @Test
    void commitsNothingWhileTheReceiverIsAwayAndGoesOnAfterARestart() throws InterruptedException {
        api.post(app + "/destination", "{'type': 'pollingEndpoint', 'uid': 'listen'}")
                .expect(201);
        List<String> sent = List.of(tenant.send(app), tenant.send(app));
        receiver.behaving((request, response) -> {
            if (request.messageId().equals(sent.get(0))) {
                response.end();
            } else {
                response.reset();
            }
        });
        listen(api.server());
        awaitOutput(err, "The receiver did not answer");
        stopListening();
        assertThat(api.list(app + "/polling-endpoint/listen/consumer", "offset"))
                .containsExactly("1");

        receiver.answering(503, 204);
        clock.advance(Duration.ofSeconds(2));
        listen(api.server());

        awaitOutput(out, sent.get(1) + "  order.paid  204");
        assertThat(receiver.messageIds()).containsOnlyOnce(sent.get(0));
    }

    @Test
    void waitsOutAServerThatRefusesRequestsAndLosesAnswers() {
        api.post(app + "/destination", "{'type': 'pollingEndpoint', 'uid': 'listen'}")
                .expect(201);
        List<String> sent = List.of(tenant.send(app), tenant.send(app));
        Set<String> seen = ConcurrentHashMap.newKeySet();
        Receiver flakyServer = new Receiver().behaving((request, response) -> {
            boolean firstTry = seen.add(request.uri() + request.text());
            if (firstTry && request.method().equals("GET")) {
                response.setStatusCode(503).end();
            } else {
                new Thread(() -> relay(request, response, firstTry)).start();
            }
        });

        listen(URI.create(flakyServer.url()));

        awaitOutput(out, sent.get(1));
        assertThat(receiver.messageIds()).isEqualTo(sent);
        assertThat(err.toString()).contains("answered 503", "No answer from");
    }

    @Test
    void aMistakeEndsItWithOneLine() {
        assertThat(run(api.server(), "--token", "wrong")).isEqualTo(4);
        assertThat(err.toString()).startsWith("The server answered 401: ").hasLineCount(1);

        assertThat(run(api.server(), "--token", api.token(), "--name", "a/b")).isEqualTo(2);
        assertThat(err.toString()).contains("--name must be");
    }

    private void relay(Receiver.Request request, HttpServerResponse response, boolean loseAnswer) {
        String path = request.uri().substring(request.uri().indexOf("/api/"));
        Api.Answer answer =
                api.call(request.method(), path, request.body().length == 0 ? null : request.body(), Map.of());
        if (loseAnswer) {
            response.reset();
        } else {
            response.setStatusCode(answer.status()).end(answer.text());
        }
    }

    private void listen(URI server, String... options) {
        out.getBuffer().setLength(0);
        String[] all = Stream.concat(Stream.of("--token", api.token()), Stream.of(options))
                .toArray(String[]::new);
        listener = new Thread(() -> run(server, all));
        listener.start();
        awaitOutput(out, "Signing secret");
    }

    private int run(URI server, String... options) {
        return new CommandLine(new ListenCommand())
                .setExecutionExceptionHandler(new FailurePrinter())
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Stream.concat(
                                Stream.of(receiver.url(), "--url", server.toString(), "--app", TestTenant.idOf(app)),
                                Stream.of(options))
                        .toArray(String[]::new));
    }

    private static void awaitOutput(StringWriter output, String text) {
        Eventually.holds(() -> assertThat(output.toString()).contains(text));
    }
}

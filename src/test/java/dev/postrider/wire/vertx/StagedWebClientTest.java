package dev.postrider.wire.vertx;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Receiver;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.ext.web.client.WebClientOptions;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Each description says what breaks in the product if an upgrade of Vert.x makes its assertion fail. */
class StagedWebClientTest {
    @AutoClose
    final Vertx vertx = Vertx.vertx();

    @AutoClose
    final StagedWebClient client = new StagedWebClient(vertx, new WebClientOptions());

    private final Receiver receiver = new Receiver();
    private final CompletableFuture<HttpClientResponse> answered = new CompletableFuture<>();
    private final CompletableFuture<Throwable> failed = new CompletableFuture<>();

    @Test
    void aRequestIsWrittenOnlyWhenWeSaySo() throws Exception {
        CompletableFuture<Runnable> write = new CompletableFuture<>();
        send("held", (request, proceed) -> write.complete(proceed));
        assertThat(write)
                .as("the stop before writing, without which no request gets TLS or a tunnel")
                .succeedsWithin(30, SECONDS);

        send("free", (request, proceed) -> proceed.run());
        answered.get(30, SECONDS);
        assertThat(receiver.awaitRequests(1))
                .as("the wait at that stop, without which payloads leave before TLS has begun")
                .extracting(Receiver.Request::text)
                .containsExactly("free");

        write.join().run();
        assertThat(receiver.awaitRequests(2).get(1).text()).isEqualTo("held");
    }

    @Test
    void theAnswerComesBeforeItsBodyEndsAndLosesNoneOfIt() {
        receiver.behaving((request, response) -> response.setChunked(true).write("endless"));
        send("{}", (request, proceed) -> proceed.run());
        assertThat(answered)
                .as("the stop before the body, without which a receiver can fill the heap")
                .succeedsWithin(30, SECONDS);

        CompletableFuture<String> chunk = new CompletableFuture<>();
        answered.join().handler(bytes -> chunk.complete(bytes.toString())).resume();
        assertThat(chunk)
                .as("the pause at that stop, without which attempts lose their response")
                .succeedsWithin(30, SECONDS)
                .isEqualTo("endless");
    }

    @Test
    void aBrokenConnectionIsReported() {
        receiver.behaving((request, response) -> response.reset());
        send("{}", (request, proceed) -> proceed.run());

        assertThat(failed)
                .as("the report of a failure, without which every one reads as a timeout")
                .succeedsWithin(30, SECONDS);
        assertThat(answered).isNotDone();
    }

    @Test
    void aHandlerThatThrowsIsReported() {
        RuntimeException bug = new IllegalStateException();
        send("{}", (request, proceed) -> {
            request.exceptionHandler(reset -> {});
            throw bug;
        });

        assertThat(failed)
                .as("the report of our own bug, without which it counts against the endpoint as a timeout")
                .succeedsWithin(30, SECONDS)
                .isSameAs(bug);
    }

    private void send(String body, BiConsumer<HttpClientRequest, Runnable> connected) {
        client.send(
                client.requests().postAbs(receiver.url()),
                Buffer.buffer(body),
                new StagedWebClient.Handlers(connected, answered::complete, failed::complete));
    }
}

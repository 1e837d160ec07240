package dev.postrider.tenancy.gate;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.base.share.Account;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Complaints;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.OpenTransaction;
import dev.postrider.testing.TakenTurns;
import dev.postrider.wire.vertx.VertxInternals;
import io.netty.channel.Channel;
import io.quarkus.test.junit.QuarkusTest;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.ext.web.Router;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Clients that send requests ahead, or hang up. */
@QuarkusTest
class UnrulyClientTest extends ApiTest {
    private static final String[] SERVER_LOGGERS = {"io.vertx", "io.quarkus", "io.netty"};

    @Inject
    DatabaseTurns turns;

    @Inject
    Vertx vertx;

    @Test
    void requestsThatAreSentAheadAreAllAnswered() throws IOException {
        try (Socket socket = connect()) {
            socket.getOutputStream()
                    .write(bytes(get(api, app, "").repeat(49) + get(api, app, "Connection: close\r\n")));

            String answers = new String(socket.getInputStream().readAllBytes(), US_ASCII);

            assertThat(Pattern.compile("HTTP/1.1 200").matcher(answers).results())
                    .hasSize(50);
        }
    }

    @Test
    void aClientThatSendsAheadWithoutEndIsHungUpOn() throws IOException {
        byte[] request = bytes(get(api, "/openapi", "X-Padding: " + "x".repeat(15_000) + "\r\n"));
        try (Socket socket = connect()) {
            assertThatIOException().isThrownBy(() -> {
                for (int i = 0; i < 5000; i++) {
                    socket.getOutputStream().write(request);
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GET /api/v1/app HTTP/1.1\r\n",
                "GET /api/v1/app HTTP/1.1\r\nHost: a b\r\n",
                "GET api HTTP/1.1\r\nHost: x\r\n",
                "GET ?a HTTP/1.1\r\nHost: x\r\n",
                "OPTIONS * HTTP/1.1\r\nHost: x\r\n"
            })
    void aRequestWithoutAHostOrAPathIsRefusedAndNotLogged(String head) throws IOException {
        try (Complaints complaints = new Complaints();
                Socket socket = connect()) {
            socket.getOutputStream().write(bytes(head + "Connection: close\r\n\r\n"));

            assertThat(new String(socket.getInputStream().readAllBytes(), US_ASCII))
                    .startsWith("HTTP/1.1 400")
                    .containsIgnoringCase("Request-Id: ")
                    .contains("The request needs a valid Host header, and a path that begins with /.");
            assertThat(complaints.about(SERVER_LOGGERS)).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"Content-Length: 100\r\n\r\n{}", "Transfer-Encoding: chunked\r\n\r\nzz\r\n", "Content-Le"})
    void aRequestThatIsSentAheadAndBrokenIsNeitherServedNorLogged(String end) throws IOException, SQLException {
        String endpoint = tenant.endpoint(app, receiver);
        String head = " HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer " + api.token() + "\r\n";
        try (Complaints complaints = new Complaints()) {
            try (OpenTransaction lock = OpenTransaction.lockingEndpoint(settings, endpoint);
                    Socket socket = connect()) {
                socket.getOutputStream()
                        .write(bytes("PATCH " + endpoint + head + "Content-Length: 19\r\n\r\n{\"description\":\"a\"}"));
                lock.awaitWaiter();
                socket.getOutputStream().write(bytes("DELETE " + app + head + end));
                socket.shutdownOutput();
                assertThat(socket.getInputStream().read()).isEqualTo(-1);
            }

            Eventually.holds(() -> assertThat(
                            api.get(endpoint).expect(200).path("description").asText())
                    .isEqualTo("a"));
            tenant.send(app);
            receiver.awaitFirst();
            api.get(app).expect(200);
            assertThat(complaints.about(SERVER_LOGGERS)).isEmpty();
        }
    }

    static Stream<Arguments> brokenRequests() {
        String head = "POST /api/v1/app HTTP/1.1\r\nHost: x\r\n";
        return Stream.of(
                argumentSet("no request line", "GARBAGE\r\n\r\n", List.of("200", "400")),
                argumentSet("a long URL", "GET /" + "a".repeat(20_000) + " HTTP/1.1\r\n\r\n", List.of("200", "414")),
                argumentSet("a bad length", head + "Content-Length: abc\r\n\r\n", List.of("200", "400")),
                argumentSet("a bad chunk", head + "Transfer-Encoding: chunked\r\n\r\nzz\r\n", List.of("200")));
    }

    @ParameterizedTest
    @MethodSource("brokenRequests")
    void aRequestIsAnsweredWhateverIsSentBehindIt(String broken, List<String> statuses) throws IOException {
        try (Complaints complaints = new Complaints();
                Socket socket = connect()) {
            socket.getOutputStream().write(bytes(get(api, app, "") + broken));

            String answers = new String(socket.getInputStream().readAllBytes(), US_ASCII);

            assertThat(Pattern.compile("HTTP/1.[01] (\\d+)")
                            .matcher(answers)
                            .results()
                            .map(found -> found.group(1)))
                    .startsWith(statuses.toArray(String[]::new));
            assertThat(complaints.about(SERVER_LOGGERS)).isEmpty();
        }
    }

    /** The first answer is ended on the event loop, or by another thread that races with it. */
    @ParameterizedTest
    @ValueSource(strings = {"/api/v1/health", "/api/v1/app"})
    void aBadChunkBehindAnAnswerAlwaysEndsItsConnectionQuietly(String path) {
        byte[] requests = bytes(get(api, path, "")
                + "POST /api/v1/app HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n");
        try (Complaints complaints = new Complaints()) {
            for (int round = 0; round < 25; round++) {
                assertThat(concurrently(8, client -> answersTo(requests)))
                        .allMatch(answers -> answers.startsWith("HTTP/1.1 20"));
            }
            assertThat(complaints.about(SERVER_LOGGERS)).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"253, 200", "254, 431"})
    void aRequestMayHave256Headers(int more, int status) {
        assertThat(answersTo(bytes(get(api, app, "a: b\r\n".repeat(more) + "Connection: close\r\n"))))
                .startsWith("HTTP/1.1 " + status);
    }

    @Test
    void aBodyInChunksOfEverySizeArrivesWhole() {
        String body = "{\"eventType\":\"a\",\"payload\":{\"text\":\"" + "0123456789".repeat(3000) + "\"}}";
        StringBuilder request =
                new StringBuilder(get(api, app + "/msg", "Transfer-Encoding: chunked\r\nConnection: close\r\n")
                        .replace("GET", "POST"));
        Random sizes = new Random(1);
        for (int at = 0; at < body.length(); ) {
            int size = Math.min(body.length() - at, sizes.nextInt(2000) == 0 ? 5000 : 1 + sizes.nextInt(3));
            request.append("%x\r\n%s\r\n".formatted(size, body.substring(at, at + size)));
            at += size;
        }

        assertThat(answersTo(bytes(request + "0\r\n\r\n")))
                .startsWith("HTTP/1.1 202")
                .contains("0123456789".repeat(3000));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Ho", "Content-Length: abc\r\n\r\n", "Bad Name: 1\r\n\r\n"})
    void brokenHeadersBehindARequestThatWaitsForItsTurnAreNotLogged(String headers) throws IOException {
        try (Complaints complaints = new Complaints()) {
            try (TakenTurns taken = new TakenTurns(turns, settings, i -> new Account(tenant.id(), "key " + i));
                    Socket socket = connect()) {
                socket.getOutputStream().write(bytes(get(api, app, "") + "POST /api/v1/app HTTP/1.1\r\n" + headers));
                socket.shutdownOutput();
                assertThat(socket.getInputStream().read()).isEqualTo(-1);
            }

            tenant.endpoint(app, receiver);
            tenant.awaitAttempts(app, tenant.send(app), 1);
            assertThat(complaints.about(SERVER_LOGGERS)).isEmpty();
        }
    }

    /** As when a reset comes while its credential is looked up: the request has ended, and is not yet closed. */
    @Test
    void aRequestThatBrokeBeforeItsBodyIsReadLeavesNoMemoryCounted() throws IOException {
        RequestBodies bodies = new RequestBodies();
        CompletableFuture<Void> read = new CompletableFuture<>();
        Router router = Router.router(vertx);
        router.route().handler(request -> {
            RequestEnd.watch(request);
            Channel channel = VertxInternals.channelOf(request.request().connection());
            channel.pipeline().fireExceptionCaught(new IOException("Connection reset"));
            bodies.read(request, Account.stranger("a"), 0).onComplete(done -> read.complete(null));
        });
        HttpServer server = vertx.createHttpServer()
                .requestHandler(router)
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join();

        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.actualPort())) {
            socket.getOutputStream().write(bytes(get(api, "/", "")));
            assertThat(read).succeedsWithin(Duration.ofSeconds(30));
            assertThat(bodies.heldBytes()).isZero();
        } finally {
            server.close();
        }
    }

    private String answersTo(byte[] requests) {
        try (Socket socket = connect()) {
            socket.getOutputStream().write(requests);
            return new String(socket.getInputStream().readAllBytes(), US_ASCII);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Socket connect() throws IOException {
        Socket socket = new Socket(api.server().getHost(), api.server().getPort());
        socket.setSoTimeout(30_000);
        return socket;
    }

    private static String get(Api client, String path, String headers) {
        return "GET %s HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\n%s\r\n"
                .formatted(path, client.token(), headers);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(US_ASCII);
    }
}

package dev.postrider.cli.listen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.cli.client.CommandFailure;
import dev.postrider.cli.client.Exit;
import dev.postrider.dispatch.attempt.StandardHeaders;
import dev.postrider.dispatch.telemetry.Printable;
import dev.postrider.wire.signing.SigningKey;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;

/** Posts messages one by one, and commits each once the receiver has answered it. */
public final class Forwarder {
    private static final long IDLE_MILLIS = 1000;
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    /** What a development proxy answers while the server behind it restarts. */
    private static final Set<Integer> AWAY = Set.of(502, 503, 504);

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final URI target;
    private final SigningKey key;
    private final RetryLoop retry;
    private final PrintWriter out;

    public Forwarder(URI target, String secret, PrintWriter out, PrintWriter err) {
        this.target = target;
        this.key = SigningKey.parse(secret);
        this.retry = new RetryLoop(err);
        this.out = out;
    }

    /** Runs until it is interrupted. */
    public void forward(PollingClient polling) throws InterruptedException {
        while (true) {
            PollingClient.Batch batch = polling.next();
            for (PollingClient.Entry entry : batch.data()) {
                String body = entry.rawPayload();
                String outcome = body == null
                        ? "expired"
                        : retry.untilAnswered(() -> post(entry, body.getBytes(UTF_8)))
                                .toString();
                polling.commit(entry.offset());
                out.println(Printable.of(entry.id() + "  " + entry.eventType() + "  " + outcome));
                out.flush();
            }
            if (batch.done() && batch.data().isEmpty()) {
                Thread.sleep(IDLE_MILLIS);
            }
        }
    }

    /** Signs each try afresh, so that its timestamp is never old. */
    private int post(PollingClient.Entry entry, byte[] body) throws InterruptedException {
        Instant now = Instant.now();
        String signature = key.sign(entry.id(), now.getEpochSecond(), body);
        String contentType = entry.headers() == null ? null : entry.headers().get("content-type");
        HttpRequest.Builder request =
                HttpRequest.newBuilder(target).timeout(TIMEOUT).POST(HttpRequest.BodyPublishers.ofByteArray(body));
        StandardHeaders.with(List.of(), entry.id(), now, signature, contentType)
                .forEach(header -> request.header(header.name(), header.value()));
        try {
            int status = http.send(request.build(), HttpResponse.BodyHandlers.discarding())
                    .statusCode();
            if (AWAY.contains(status)) {
                throw new CommandFailure(Exit.UNAVAILABLE, "The receiver answered " + status + ".");
            }
            return status;
        } catch (IOException e) {
            throw new CommandFailure(
                    Exit.UNAVAILABLE,
                    "The receiver did not answer: " + requireNonNullElse(e.getMessage(), "no connection"));
        }
    }
}

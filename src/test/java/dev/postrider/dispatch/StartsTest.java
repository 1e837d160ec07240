package dev.postrider.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.share.Account;
import dev.postrider.endpoint.EndpointOutline;
import dev.postrider.outbox.Lease;
import dev.postrider.testing.Eventually;
import io.vertx.core.Vertx;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StartsTest {
    private final Vertx vertx = Vertx.vertx();

    @AfterEach
    void stop() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    @ParameterizedTest
    @CsvSource({"true, false, 8", "false, true, 2", "false, false, 2"})
    void aLaterTenantsAttemptStartsBeforeMostOfABurst(boolean haveJustAnswered, boolean haveConnection, int before) {
        List<String> started = new CopyOnWriteArrayList<>();
        Starts starts = new Starts(
                vertx,
                job -> haveConnection,
                job -> started.add(job.endpoint.account().tenant()));

        // No turn can end while this holds the event loop.
        vertx.runOnContext(now -> {
            IntStream.range(0, 200).forEach(i -> starts.startInBurst(job("busy", haveJustAnswered)));
            starts.startInBurst(job("quiet", haveJustAnswered));
        });

        Eventually.holds(() -> assertThat(started).hasSize(201));
        assertThat(started.indexOf("quiet")).isEqualTo(before);
    }

    @Test
    void anAttemptWithAConnectionPassesThoseThatMustConnect() {
        Job connected = job("busy", false);
        List<Job> order = new CopyOnWriteArrayList<>();
        Starts starts = new Starts(vertx, connected::equals, order::add);

        vertx.runOnContext(now -> {
            IntStream.range(0, 20).forEach(i -> starts.start(job("busy", false)));
            starts.start(connected);
        });

        Eventually.holds(() -> assertThat(order).hasSize(21));
        assertThat(order.indexOf(connected)).isEqualTo(2);
    }

    private static Job job(String tenant, boolean startsAtOnce) {
        Job job = new Job(
                new Lease("app", "e", "message", 0, 1, 0, 2, false, false, Instant.EPOCH),
                new EndpointOutline(
                        "e",
                        new Account(tenant, "app"),
                        0,
                        EndpointOutline.State.OPEN,
                        EndpointOutline.Pace.FREE,
                        false,
                        0,
                        null),
                1,
                0);
        job.startsAtOnce = startsAtOnce;
        return job;
    }
}

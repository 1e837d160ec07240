package dev.postrider.base.db;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.test.junit.QuarkusTest;
import io.vertx.core.Vertx;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

@QuarkusTest
class PeriodicJobsTest extends ApiTest {
    @Inject
    Vertx vertx;

    @Inject
    DatabaseHealth database;

    @Test
    void stoppingWaitsForThePortionUnderWayAndStartsNoOther() throws InterruptedException {
        DatabaseTurns turns = new DatabaseTurns(settings, vertx);
        PeriodicJobs jobs = new PeriodicJobs(turns, database);
        List<String> events = new CopyOnWriteArrayList<>();
        Thread stopper = new Thread(() -> {
            try {
                jobs.stop(new ShutdownEvent());
                turns.stop(new ShutdownEvent());
                events.add("stopped");
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        });

        jobs.repeat("work", () -> {
            stopper.start();
            Eventually.holds(
                    () -> assertThat(stopper.getState()).isIn(Thread.State.TIMED_WAITING, Thread.State.TERMINATED));
            return events.add("portion ended");
        });
        stopper.join();
        jobs.run("work", () -> events.add("too late"));

        assertThat(events).containsExactly("portion ended", "stopped");
    }
}

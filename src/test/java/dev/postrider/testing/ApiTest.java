package dev.postrider.testing;

import dev.postrider.base.db.Sql;
import dev.postrider.base.settings.Settings;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** The base of tests against the server in this process. Each test has a tenant and an application of its own. */
public abstract class ApiTest {
    @Inject
    protected SteppedClock clock;

    @Inject
    protected Settings settings;

    @Inject
    protected Sql sql;

    protected Api operator;
    protected TestTenant tenant;
    protected Api api;

    /** The path of the application. */
    protected String app;

    protected Receiver receiver;

    @BeforeEach
    protected void createTenant() {
        operator = new Api(settings.localUrl(), TestDatabase.ADMIN_TOKEN);
        tenant = TestTenant.create(operator);
        api = tenant.api();
        app = tenant.app();
        receiver = new Receiver();
    }

    @AfterEach
    protected void resetClock() {
        clock.reset();
    }

    /** Runs the same call on several threads at once. */
    protected static <T> List<T> concurrently(int times, IntFunction<T> call) {
        ExecutorService threads = Executors.newFixedThreadPool(times);
        try {
            return IntStream.range(0, times)
                    .mapToObj(i -> CompletableFuture.supplyAsync(() -> call.apply(i), threads))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
        } finally {
            threads.shutdown();
        }
    }
}

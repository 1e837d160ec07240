package dev.postrider.neighbour;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.faults.Cluster;
import dev.postrider.testing.Routes;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestPostgres;
import dev.postrider.testing.TestTenant;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/**
 * The jar in a 256 MB heap, with a {@link Neighbour} at work on it. All cases share it, since a start takes longer
 * than most of them; one that fails leaves a new node to the next.
 */
final class Street {

    /** It only bounds a failure. */
    static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("awaitSeconds", 90));

    private static final Path JAR = Path.of(System.getProperty("jar", ServerProcess.JAR.toString()));
    private static final Pattern ROUTES = Pattern.compile(System.getProperty("routes", ""));
    private static Street shared;

    private final TestPostgres postgres = new TestPostgres();
    private final ServerProcess node = new ServerProcess()
            .withJar(JAR)
            .withLoopbackReceivers()
            .withJvmFlags("-Xmx256m", "-XX:+ExitOnOutOfMemoryError");
    private String database = postgres.createDatabase();
    private Neighbour neighbour;
    private Routes routes;
    private Hoard hoard;

    static synchronized Street shared() {
        if (shared == null) {
            shared = new Street();
        }
        return shared;
    }

    /** Leaves out the routes that {@code -Droutes} does not find. */
    static Stream<DynamicTest> caseOf(Object route, Executable test) {
        String name = route.toString();
        return !ROUTES.matcher(name).find()
                ? Stream.empty()
                : Stream.of(DynamicTest.dynamicTest(name, () -> {
                    try {
                        test.execute();
                    } catch (AssertionError e) {
                        // Maven's summary has only the number of a dynamic test.
                        throw new AssertionError(name + ": " + e.getMessage(), e);
                    }
                }));
    }

    /** Lets a new tenant make its noise, and then requires that the node lives and the neighbour is unharmed. */
    void endure(ThrowingConsumer<TestTenant> noise) {
        try {
            judge(() -> {
                TestTenant noisy = newTenant();
                noise.accept(noisy);
                evict(noisy);
            });
        } catch (AssertionError e) {
            // What the tenant stored could stop the next node too.
            database = postgres.createDatabase();
            hoard = null;
            throw e;
        }
    }

    /** The same for a tenant that has stored all it can. That takes a while, so the cases share it, and only read. */
    void endureHoard(ThrowingConsumer<Hoard> noise) {
        judge(() -> {
            if (hoard == null) {
                hoard = new Hoard(this, newTenant());
            }
            noise.accept(hoard);
        });
    }

    Neighbour neighbour() {
        return neighbour;
    }

    Routes routes() {
        if (routes == null) {
            judge(() -> routes = Routes.of(Cluster.operator(node)));
        }
        return routes;
    }

    /** The neighbour is idle at the crash, so it is owed no duplicate. */
    void crashAndRestart() {
        neighbour.stop();
        neighbour.assertUnharmed();
        await(
                "the neighbour's results are stored",
                () -> count("postrider.outbox" + ofTenant(neighbour.tenantId())) == 0);
        assertThat(node.isAlive()).as("the node lives").isTrue();
        node.kill();
        execute("update postrider.outbox set leased_until = now() where lease_id is not null");
        execute("update postrider.node set leased_until = now()");
        start();
    }

    void await(String what, BooleanSupplier reached) {
        Instant giveUp = Instant.now().plus(PATIENCE);
        for (int millis = 10; !reached.getAsBoolean(); millis = Math.min(250, millis * 2)) {
            if (!node.isAlive() || Instant.now().isAfter(giveUp)) {
                throw new AssertionError("Waited in vain until " + what);
            }
            Crowd.pause(millis);
        }
    }

    void execute(String statement) {
        TestPostgres.execute(database, statement);
    }

    String query(String statement) {
        return TestPostgres.query(database, statement);
    }

    long count(String rows) {
        return Long.parseLong(query("select count(*) from " + rows));
    }

    /** Holds the statement's locks while the work runs, and then rolls it back. */
    void whileOpen(String statement, Runnable work) {
        try (Connection connection = TestPostgres.connect(database);
                Statement open = connection.createStatement()) {
            connection.setAutoCommit(false);
            open.execute("set local idle_in_transaction_session_timeout = 0");
            open.execute(statement);
            work.run();
            connection.rollback();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A condition for a table that has {@code app_id}. */
    static String ofTenant(String tenantId) {
        return " where app_id in (select id from postrider.application where tenant_id = '" + tenantId + "')";
    }

    private void judge(Executable noise) {
        try {
            if (!node.isAlive()) {
                start();
            }
            noise.execute();
            neighbour.assertUnharmed();
            assertThat(node.isAlive()).as("the node lives").isTrue();
        } catch (Throwable failure) {
            String fate = node.isAlive() ? "" : "The node has exited. ";
            String harm = neighbour == null ? "" : neighbour.stop();
            if (node.isAlive()) {
                node.kill();
            }
            throw new AssertionError(
                    fate + harm + failure.getMessage() + "\nThe node's log:\n" + complaints(), failure);
        }
    }

    private void start() {
        neighbour = null;
        node.withDatabase(database).start();
        await(
                "the node is healthy",
                () -> Call.get(Cluster.operator(node), "/api/v1/health").send().isSuccess());
        neighbour = new Neighbour(this, newTenant());
    }

    private TestTenant newTenant() {
        return TestTenant.create(Cluster.operator(node));
    }

    /** So that its backlog does not run on into the next case. */
    private void evict(TestTenant noisy) {
        Crowd.once(Call.of(noisy.operator(), "DELETE", "/admin/v1/tenant/" + noisy.id(), ""));
        execute("delete from postrider.outbox where ctid = any(array(select ctid from postrider.outbox"
                + ofTenant(noisy.id()) + " and lease_id is null for update skip locked))");
    }

    /** The last warnings and errors in the node's log. */
    String complaints() {
        var lines = node.output()
                .lines()
                .filter(line -> line.matches(".*(WARN|ERROR|Error|Exception).*"))
                .map(line -> line.substring(0, Math.min(line.length(), 300)))
                .toList();
        return lines.stream().skip(Math.max(0, lines.size() - 8)).collect(joining("\n"));
    }
}

package dev.postrider.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.compute.ComputePool;
import dev.postrider.base.share.Account;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Complaints;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.OpenTransaction;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Seed;
import dev.postrider.testing.TestTenant;
import dev.postrider.testing.WorkerPass;
import io.agroal.api.AgroalDataSource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A lock stands for any slow work of one tenant: while it is held, another tenant's work must go on. */
@QuarkusTest
class SharedThreadsTest extends ApiTest {
    @Inject
    AgroalDataSource pool;

    @Inject
    ComputePool compute;

    private final Receiver neighboursReceiver = new Receiver();
    private TestTenant neighbour;
    private String neighboursApp;
    private String neighboursEndpoint;

    @BeforeEach
    void addNeighbour() {
        neighbour = TestTenant.create(operator);
        neighboursApp = neighbour.app();
        neighboursEndpoint = neighbour.endpoint(neighboursApp, neighboursReceiver);
    }

    @Test
    void resultsAreStoredWhileAnEndpointIsBeingDisabled() throws SQLException {
        String endpoint = tenant.endpoint(app, receiver.answering(410));
        String id;
        try (OpenTransaction lock = OpenTransaction.lockingEndpoint(settings, endpoint)) {
            id = tenant.send(app);
            lock.awaitWaiter();

            neighbour.awaitAttempts(neighboursApp, neighbour.send(neighboursApp), 1);
        }

        assertThat(tenant.awaitDelivery(endpoint, id, "fail").path("endReason").asText())
                .isEqualTo("endpoint_disabled");
        assertThat(receiver.requests()).hasSize(1);
    }

    @Test
    void resultsOfTheSameApplicationAreStoredTooWhileAnEndpointIsBeingDisabled() throws SQLException {
        String gone = tenant.endpoint(app, receiver.answering(410));
        String sibling = tenant.endpoint(app, new Receiver());
        try (OpenTransaction lock = OpenTransaction.lockingEndpoint(settings, gone)) {
            tenant.send(app);
            lock.awaitWaiter();

            tenant.awaitDelivery(sibling, tenant.send(app), "success");
        }
    }

    @Test
    void anEndpointIsDisabledWhileAnotherOfItsApplicationWaitsForItsLock() throws SQLException {
        String locked = tenant.endpoint(app, receiver.answering(410));
        Receiver later = new Receiver().holding();
        String sibling = tenant.endpoint(app, later);
        try (OpenTransaction lock = OpenTransaction.lockingEndpoint(settings, locked)) {
            String id = tenant.send(app);
            lock.awaitWaiter();
            later.awaitFirst();
            later.release(410);

            tenant.awaitDelivery(sibling, id, "fail");
        }
    }

    @Test
    void aQueueIsAdoptedAheadOfTheThousandsThatAnotherTenantSignalledFirst() throws SQLException {
        Seed.copies(sql::execute, tenant.endpoint(app, receiver), 999);
        String send = "select postrider.send('%s', '%s', 'a', '{}')";

        try (OpenTransaction sending = new OpenTransaction(
                settings, send.formatted(tenant.id(), TestTenant.idOf(app)) + " from generate_series(1, 12)")) {
            sending.texts(send.formatted(neighbour.id(), TestTenant.idOf(neighboursApp)));

            assertThat(sending.texts("select * from postrider.adopt_queues(gen_random_uuid(), now() + '1 min', 256)"))
                    .hasSizeBetween(200, 256)
                    .contains(TestTenant.idOf(neighboursEndpoint));
        }
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void theQueuesOfAFullTenantStayDueAndHideNeitherItsOwnedOnesNorAnothers(boolean tenantNoted) throws SQLException {
        String owned = TestTenant.idOf(tenant.endpoint(app, receiver));
        Seed.copies(sql::execute, tenant.endpoint(app, receiver), 99);
        UUID node = UUID.randomUUID();
        String adopt = """
                select id from postrider.adopt_queues_except('%%s', '2000-01-02', 256, '{%%s}', %%d)
                join postrider.endpoint on id = endpoint_id where tenant_id in ('%s', '%s')""".formatted(tenant.id(), neighbour.id());

        // They are due long before the queues of any other test, and no worker sees them.
        try (OpenTransaction queues =
                new OpenTransaction(settings, """
                insert into postrider.endpoint_queue (endpoint_id, due_at, owner, tenant_id)
                select id, '2000-01-01'::timestamptz + (id = '%s' or tenant_id <> '%s')::int * interval '1 hour',
                       case when id = '%1$s' then '%s'::uuid end, case when %s then tenant_id end
                from postrider.endpoint where tenant_id in ('%2$s', '%s')
                on conflict (endpoint_id) do update
                    set due_at = excluded.due_at, owner = excluded.owner, tenant_id = excluded.tenant_id""".formatted(owned, tenant.id(), node, tenantNoted, neighbour.id()))) {
            assertThat(queues.texts(adopt.formatted(node, tenant.id(), 10)))
                    .containsExactlyInAnyOrder(owned, TestTenant.idOf(neighboursEndpoint));
            assertThat(queues.texts(adopt.formatted(node, "", 1000))).hasSize(100);
        }
    }

    @Test
    void aDeliveryThatGetsNoComputeThreadIsParkedAndSoHeedsAPause() {
        String endpoint = tenant.endpoint(app, receiver);
        String leased = "select from postrider.outbox where endpoint_id = ? and lease_id is not null";
        CountDownLatch release = new CountDownLatch(1);
        String id;
        try {
            for (int i = 0; i < Runtime.getRuntime().availableProcessors() + 2; i++) {
                compute.run(
                        new Account(tenant.id(), TestTenant.idOf(app)),
                        "stuck " + i,
                        () -> release.await(1, TimeUnit.MINUTES));
            }
            // A body of this size is signed on a compute thread.
            id = api.post(app + "/msg", "{'eventType': 'a', 'payload': {'a': '%s'}}".formatted("a".repeat(70_000)))
                    .expect(202)
                    .path("id")
                    .asText();
            Eventually.holds(() ->
                    assertThat(sql.anyRow(leased, TestTenant.idOf(endpoint))).isTrue());
            api.patch(endpoint + "/delivery", "{'paused': true}").expect(200);

            Eventually.holds(() ->
                    assertThat(sql.anyRow(leased, TestTenant.idOf(endpoint))).isFalse());
        } finally {
            release.countDown();
        }
        assertThat(receiver.requests()).isEmpty();

        api.patch(endpoint + "/delivery", "{'paused': false}").expect(200);
        tenant.awaitDelivery(endpoint, id, "success");
        tenant.awaitAttempts(app, id, 1);
    }

    @Test
    void resultsAreStoredWhileAnothersRowIsLocked() throws SQLException {
        String endpoint = tenant.endpoint(app, receiver.holding());
        String id = tenant.send(app);
        receiver.awaitRequests(1);
        try (OpenTransaction lock = new OpenTransaction(
                settings,
                "select from postrider.outbox where endpoint_id = '%s' for update"
                        .formatted(TestTenant.idOf(endpoint)))) {
            receiver.release(200);
            lock.awaitWaiter();

            neighbour.awaitAttempts(neighboursApp, neighbour.send(neighboursApp), 1);
        }

        tenant.awaitDelivery(endpoint, id, "success");
        tenant.awaitAttempts(app, id, 1);
    }

    @Test
    void countingGoesOnWhileAnEndpointIsDisabledForFailing() throws SQLException {
        String endpoint = tenant.endpoint(app, receiver.answering(500));
        sql.execute(
                "insert into postrider.failure_streak values (?, ?, ?)",
                TestTenant.idOf(endpoint),
                clock.instant().minus(Duration.ofDays(6)),
                clock.instant());
        try (OpenTransaction lock = OpenTransaction.lockingEndpoint(settings, endpoint)) {
            tenant.send(app);
            lock.awaitWaiter();

            neighbour.send(neighboursApp);
            Eventually.holds(() -> assertThat(sql.anyRow(
                            "select from postrider.endpoint_tally where endpoint_id = ?",
                            TestTenant.idOf(neighboursEndpoint)))
                    .isTrue());
        }

        awaitDisabledForFailing(endpoint);
    }

    @Test
    void anEndpointIsDisabledForFailingWhileAnotherOfItsApplicationWaitsForItsLock() throws SQLException {
        String locked = tenant.endpoint(app, receiver.answering(500));
        Receiver later = new Receiver().holding();
        String sibling = tenant.endpoint(app, later);
        for (String endpoint : List.of(locked, sibling)) {
            sql.execute(
                    "insert into postrider.failure_streak values (?, ?, ?)",
                    TestTenant.idOf(endpoint),
                    clock.instant().minus(Duration.ofDays(6)),
                    clock.instant());
        }
        try (Complaints complaints = new Complaints();
                OpenTransaction lock = OpenTransaction.lockingEndpoint(settings, locked)) {
            tenant.send(app);
            lock.awaitWaiter();
            later.awaitFirst();
            later.release(500);

            awaitDisabledForFailing(sibling);
            // Not by way of a statement's timeout.
            assertThat(complaints.about("dev.postrider")).isEmpty();
        }

        awaitDisabledForFailing(locked);
    }

    @Test
    void messagesAreAcceptedWhileALargeOneIsBeingStored() throws SQLException {
        String large = "{'eventType': 'a', 'payload': {'a': '%s'}}".formatted("a".repeat(200_000));
        // Storing it lasts for as long as the lock is held, whatever the statement's own limit on waiting.
        sql.execute("""
                create function postrider.hold() returns trigger language plpgsql set lock_timeout = 0
                as 'begin perform pg_advisory_xact_lock(7); return new; end';
                create trigger hold before insert on postrider.message for each row
                when (new.app_id = '%s') execute function postrider.hold()""".formatted(TestTenant.idOf(app)));
        try (OpenTransaction lock = new OpenTransaction(settings, "select pg_advisory_xact_lock(7)")) {
            CompletableFuture<?> stored = CompletableFuture.runAsync(
                    () -> api.post(app + "/msg", large).expect(202));
            lock.awaitWaiter();

            neighbour.send(neighboursApp);

            lock.commit();
            stored.join();
        } finally {
            sql.execute("drop function postrider.hold cascade");
        }
    }

    @Test
    void claimsGoOnWhileTheBacklogOfADeletedApplicationIsEnded() throws SQLException {
        String endpoint = tenant.endpoint(app, receiver);
        String endpointId = TestTenant.idOf(endpoint);
        api.patch(endpoint + "/delivery", "{'paused': true}").expect(200);
        Seed.backlog(sql::execute, endpoint, 5000, clock.instant());
        try (OpenTransaction lock = new OpenTransaction(settings, """
                insert into postrider.delivery (app_id, endpoint_id, message_id, status)
                select app_id, endpoint_id, message_id, 'succeeded' from postrider.outbox where endpoint_id = '%s' limit 1""".formatted(endpointId))) {
            api.delete(app).expect(204);
            lock.awaitWaiter();

            WorkerPass.await(neighbour);
        }

        Eventually.holds(() -> assertThat(sql.number(
                        "select count(*) from postrider.delivery where endpoint_id = ? and status = 'canceled'",
                        endpointId))
                .isEqualTo(5000));
    }

    @Test
    void tasksGoOnWhileABroadcastWaitsForAnEventId() throws SQLException {
        String broadcast = "{'eventType': 'a', 'eventId': 'held', 'payload': {}}";
        JsonNode waiting;
        try (OpenTransaction send = new OpenTransaction(
                settings,
                "select postrider.send('%s', '%s', 'a', '{}', 'held')".formatted(tenant.id(), TestTenant.idOf(app)))) {
            waiting = api.post("/api/v1/msg/broadcast", broadcast).expect(202);
            send.awaitWaiter();

            JsonNode task = neighbour.awaitTask(
                    neighbour.api().post("/api/v1/msg/broadcast", broadcast).expect(202));
            assertThat(task.path("status").asText()).isEqualTo("finished");
        }

        assertThat(tenant.awaitTask(waiting).path("data").path("messageCount").asInt())
                .isOne();
    }

    @Test
    void leasesAreRenewedWhileEveryConnectionOfThePoolIsTaken() throws SQLException {
        List<Connection> taken = new ArrayList<>();
        try {
            while (taken.size() < settings.database().poolSize()) {
                taken.add(pool.getConnection());
            }
            String before = leasedUntil(taken.get(0));

            Eventually.holds(() -> assertThat(leasedUntil(taken.get(0))).isNotEqualTo(before));
        } finally {
            for (Connection connection : taken) {
                connection.close();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"200, 0", "500, 1"})
    void aResultIsStoredThoughItsLeaseIsRenewedAtThatMoment(int status, int rowsLeft) throws SQLException {
        String endpointId = TestTenant.idOf(tenant.endpoint(app, receiver.holding()));
        String id = tenant.send(app);
        receiver.awaitRequests(1);
        try (OpenTransaction renewal = new OpenTransaction(settings, """
                select postrider.renew_leases(array[endpoint_id], array[message_id], array[resend_no], array[lease_id])
                from postrider.outbox where endpoint_id = '%s'""".formatted(endpointId))) {
            receiver.release(status);
            renewal.awaitWaiter();
            renewal.commit();
        }

        tenant.awaitAttempts(app, id, 1);
        assertThat(sql.list(
                        "select lease_id, failures from postrider.outbox where endpoint_id = ?",
                        row -> row.textOrNull("lease_id") + " after " + row.integer("failures"),
                        endpointId))
                .isEqualTo(Collections.nCopies(rowsLeft, "null after 1"));
    }

    private void awaitDisabledForFailing(String endpoint) {
        Eventually.holds(
                () -> assertThat(api.get(endpoint).json().path("disabledReason").asText())
                        .isEqualTo("failing"));
    }

    private static String leasedUntil(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet lease = statement.executeQuery("select max(leased_until) from postrider.node")) {
            lease.next();
            return lease.getString(1);
        }
    }
}

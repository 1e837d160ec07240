package dev.postrider.faults;

import static dev.postrider.testing.TestPostgres.execute;
import static dev.postrider.testing.TestPostgres.query;
import static dev.postrider.testing.TestPostgres.via;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postrider.base.settings.Setting;
import dev.postrider.testing.Api;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestPostgres;
import dev.postrider.testing.TestTenant;
import dev.postrider.upkeep.backup.Backup;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A primary whose synchronous standby is promoted under load, on a database whose default is repeatable read. */
class FailoverCheck {
    private static final int MESSAGES = Integer.getInteger("faults.messages", 100);
    private static final long SEED = Long.getLong("faults.seed", 1);
    private static final Duration PROMISED = Duration.ofSeconds(15);
    private static final String MESSAGE = "{'eventType': 'a', 'payload': {}}";

    private static final String NOTE_OTHER_ISOLATION = """
            create table postrider.other_isolation (statement text);
            create function postrider.note_isolation() returns trigger language plpgsql as $$ begin
                insert into postrider.other_isolation values (current_query());
                return null;
            end $$""";

    /** One table in each transaction, so that it cannot deadlock with a node. */
    private static final String WATCH_EVERY_TABLE = """
            do $$ declare name text; begin
                for name in select tablename from pg_tables where schemaname = 'postrider' and tablename <> 'other_isolation' loop
                    execute format($f$create trigger note before insert or update or delete on postrider.%I
                        when (current_setting('transaction_isolation') <> 'read committed')
                        execute function postrider.note_isolation()$f$, name);
                    commit;
                end loop;
            end $$""";

    @AutoClose
    private final TestPostgres primary = new TestPostgres();

    @AutoClose
    private TestPostgres standby;

    @BeforeEach
    void replicate() throws IOException {
        execute(primary.url(), "alter database postrider set default_transaction_isolation = 'repeatable read'");
        standby = primary.synchronousStandby();
    }

    /** Only Linux has a second loopback address for the name to move to. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void nodesFindThePrimaryByANameThatMovesLateAndInAListOfHosts() throws IOException, SQLException {
        int port = Scratch.freePort();
        try (SilenceableProxy first = new SilenceableProxy(InetAddress.getByName("127.0.0.2"), port, primary.port());
                SilenceableProxy second =
                        new SilenceableProxy(InetAddress.getByName("127.0.0.3"), first.port(), standby.port());
                Cluster cluster = new Cluster(standby.url(), via(primary.url(), "db.test:" + second.port()), 2)) {
            Path names = cluster.node(0).folder().resolve("hosts");
            Files.writeString(names, "127.0.0.2 db.test\n");
            ServerProcess byName = cluster.node(0).withMetrics().withJvmFlags("-Djdk.net.hosts.file=" + names);
            String both = "127.0.0.1:%d,127.0.0.1:%d".formatted(primary.port(), standby.port());
            ServerProcess byList = cluster.node(1).withMetrics().withDatabase(via(primary.url(), both));
            cluster.start();
            watchIsolation();
            try (Traffic traffic = new Traffic(cluster, SEED).awaitMore(MESSAGES)) {
                assertThat(Backup.write(
                                TestPostgres.settings(standby.url(), false).database(),
                                Instant.EPOCH,
                                OutputStream.nullOutputStream()))
                        .as("rows backed up from the standby")
                        .isPositive();

                primary.crash();
                primary.restartDemoted();
                awaitDown(byName, traffic);
                awaitDown(byList, traffic);

                standby.promote();
                awaitServing(byList, traffic);
                Files.writeString(names, "127.0.0.3 db.test\n");
                awaitServing(byName, traffic);

                settle(cluster, traffic);
                Eventually.holds(() -> assertThat(query(
                                primary.superuserUrl(),
                                "select count(*) from pg_stat_activity where usename = 'postrider'"))
                        .as("connections to the old primary")
                        .isEqualTo("0"));
            }
        }
    }

    /** The old primary is made read-only and keeps its connections, so the pooler has no reason to make others. */
    @Test
    void aNodeFindsThePrimaryThroughAPoolerThatHoldsOnToTheOldOne() throws IOException {
        try (SilenceableProxy address = new SilenceableProxy(primary.port());
                PgBouncer pooler = new PgBouncer(via(primary.url(), "127.0.0.1:" + address.port()));
                Cluster cluster = new Cluster(standby.url(), pooler.url(), 1)) {
            ServerProcess node = cluster.node(0).withMetrics().with(Setting.DATABASE_POOLER, "true");
            cluster.start();
            watchIsolation();
            try (Traffic traffic = new Traffic(cluster, SEED).awaitMore(MESSAGES)) {
                assertThatAPlansLimitHolds(node);

                primary.configure("default_transaction_read_only", "on");
                awaitDown(node, traffic);
                standby.promote();
                address.sendNewConnectionsTo(standby.port());
                awaitServing(node, traffic);

                settle(cluster, traffic);
            }
        }
    }

    private void watchIsolation() {
        execute(primary.url(), NOTE_OTHER_ISOLATION);
        execute(primary.url(), WATCH_EVERY_TABLE);
    }

    private static void assertThatAPlansLimitHolds(ServerProcess node) {
        TestTenant tenant = TestTenant.create(Cluster.operator(node));
        tenant.plan("{'endpointsPerApp': 2}");
        String endpoints = tenant.app() + "/endpoint";
        String body = "{'url': '" + new Receiver().url() + "'}";
        ExecutorService clients = Executors.newFixedThreadPool(8);
        List<CompletableFuture<Integer>> statuses = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> tenant.api().post(endpoints, body).status(), clients))
                .limit(8)
                .toList();
        clients.shutdown();

        assertThat(statuses.stream().map(CompletableFuture::join))
                .filteredOn(status -> status == 201)
                .hasSize(2);
    }

    /** It must stay so while the read-only server answers several probes. */
    private static void awaitDown(ServerProcess node, Traffic traffic) {
        Api api = new Api(node.url(), traffic.tenant.api().token());
        await().during(Duration.ofSeconds(1)).atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
            api.get("/api/v1/health").expect(503);
            assertThat(node.scrape()).containsPattern("postrider_database_up 0\\b");
        });
        api.post(traffic.app + "/msg", MESSAGE).expectError(503, "unavailable");
    }

    private static void awaitServing(ServerProcess node, Traffic traffic) {
        Instant start = Instant.now();
        Api api = new Api(node.url(), traffic.tenant.api().token());
        await().atMost(PROMISED).untilAsserted(() -> {
            api.get("/api/v1/health").expect(204);
            api.post("/api/v1/app", "{'name': 'after'}").expect(201);
        });
        assertThat(node.scrape()).containsPattern("postrider_database_up 1\\b");
        System.out.printf(
                "FAULT the primary was found after %d ms%n",
                Duration.between(start, Instant.now()).toMillis());
    }

    private void settle(Cluster cluster, Traffic traffic) {
        Instant promoted = Instant.now();
        traffic.awaitMore(MESSAGES).stop();
        Eventually.holds(() -> assertThat(cluster.count(
                        "postrider.node where leased_until > '%s'::timestamptz + interval '20s'".formatted(promoted)))
                .as("nodes that renew their leases")
                .isEqualTo(cluster.nodes.size()));
        assertThat(query(standby.url(), "select string_agg(distinct statement, ';') from postrider.other_isolation"))
                .as("writes that were not read committed")
                .isNull();
        cluster.expireLeases();
        System.out.printf("FAULT failover %s%n", traffic.settle());
    }
}

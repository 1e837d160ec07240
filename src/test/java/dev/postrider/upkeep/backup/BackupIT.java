package dev.postrider.upkeep.backup;

import static dev.postrider.testing.TestPostgres.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.testing.Api;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.NamedOperator;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestDatabase;
import dev.postrider.testing.TestPostgres;
import dev.postrider.testing.TestTenant;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BackupIT {
    /** One digest of every row and sequence in the schema, but for the counts of the backlog, which are made anew. */
    private static final String DIGEST = """
            select md5(string_agg(query_to_xml(
                       format('select string_agg(t::text, '','' order by t::text collate "C") from postrider.%I t', tablename),
                       false, false, '')::text, '' order by tablename collate "C"))
                   || (select string_agg(sequencename || last_value, ',' order by sequencename collate "C")
                       from pg_sequences where schemaname = 'postrider' and sequencename !~ '^backlog')
            from pg_tables where schemaname = 'postrider' and tablename !~ '^(flyway_schema_history|backlog)'""";

    @AutoClose
    final ServerProcess embedded = new ServerProcess().withLoopbackReceivers().with(Setting.RETRY_SCHEDULE, "1h");

    @AutoClose
    final TestPostgres postgres = new TestPostgres();

    @AutoClose
    final ServerProcess external = new ServerProcess().withLoopbackReceivers();

    @Test
    void aRunningEmbeddedInstallationMovesToAnExternalDatabaseAndGoesOnDelivering() throws Exception {
        TestTenant tenant = TestTenant.create(new Api(embedded.start().url(), embedded.adminToken()));
        Receiver receiver = new Receiver().answering(500, 200);
        String app = tenant.app();
        String secret = tenant.secret(tenant.endpoint(app, receiver));
        String message =
                tenant.send(app, "{'eventType': 'order.paid', 'tags': ['a'], 'payload': {'text': 'Zoë\\t\\\\N\\n'}}");
        tenant.awaitAttempts(app, message, 1);
        NamedOperator reader = NamedOperator.create(tenant.operator(), "support", true);
        Path file = embedded.folder().resolve("backup.zip");
        embedded.runBeside("", "backup", file.toString());
        String key = Files.readString(embedded.dataDir().resolve("encryption-key"));
        assertThat(Files.getPosixFilePermissions(file)).hasSize(2);

        external.withDatabase(postgres.url()).with(Setting.ENCRYPTION_KEY, key);
        assertThat(external.run("restore", file.toString()))
                .as(external::output)
                .isZero();
        assertThat(external.stderr()).doesNotContain("lack the key");
        assertThat(query(postgres.url(), "select sum(retrying) from postrider.backlog_log, unnest(changes)"))
                .isEqualTo("1");
        copiesExactlyOrNotAtAll(postgres.url());
        assertThat(external.run("restore", file.toString())).isOne();
        assertThat(external.stderr()).contains("already has tenants");

        TestPostgres.execute(postgres.url(), """
                update postrider.outbox set due_at = now();
                update postrider.endpoint_queue set due_at = now(), owner = null""");
        Api moved = new Api(external.start().url(), tenant.api().token());
        assertThat(moved.list(app + "/msg?tag=a", "id")).containsExactly(message);
        Api movedReader = moved.withToken(reader.api().token());
        assertThat(movedReader.list("/admin/v1/operator", "name")).containsExactly("support");
        movedReader.delete("/admin/v1/tenant/" + tenant.id()).expect(403);
        List<Receiver.Request> attempts = receiver.awaitRequests(2);
        assertThat(attempts.get(1).body()).isEqualTo(attempts.get(0).body());
        new com.standardwebhooks.Webhook(secret)
                .verify(attempts.get(1).text(), attempts.get(1).headerLists());
        Eventually.holds(() -> assertThat(moved.list(app + "/attempt/msg/" + message, "responseStatusCode"))
                .containsExactly("200", "500"));
    }

    @Test
    void aDataFolderGetsNoKeyOfItsOwnForDataThatCameWithAnother() throws IOException {
        Path file = embedded.start().folder().resolve("backup.zip");
        embedded.terminate().awaitExit();
        assertThat(embedded.run("backup", file.toString())).isZero();
        assertThat(embedded.stderr()).contains("the embedded database in " + embedded.dataDir());
        Path keyFile = external.dataDir().resolve("encryption-key");

        assertThat(external.run("restore", file.toString())).isZero();
        assertThat(external.stderr()).contains("lack the key");
        external.with(Setting.DECRYPTION_KEYS, TestDatabase.ENCRYPTION_KEY);
        assertThat(external.run("serve")).isOne();
        assertThat(external.stderr()).contains("is not the key");
        assertThat(keyFile).doesNotExist();

        external.with(
                Setting.DECRYPTION_KEYS, Files.readString(embedded.dataDir().resolve("encryption-key")));
        external.start().awaitOutput("Postrider is listening");
        assertThat(keyFile).as("the new key of a rotation").exists();
    }

    /** From one external database to another, while nothing writes to either. */
    private void copiesExactlyOrNotAtAll(String source) throws Exception {
        String target = postgres.createDatabase();
        org.flywaydb.core.Flyway.configure()
                .dataSource(database(target).withoutSocketTimeout())
                .schemas("postrider")
                .load()
                .migrate();
        ByteArrayOutputStream written = new ByteArrayOutputStream();
        long rows = Backup.write(database(source), Instant.now(), written);
        byte[] whole = written.toByteArray();

        Restore cut = new Restore(new java.io.ByteArrayInputStream(whole, 0, whole.length / 2));
        assertThatThrownBy(() -> cut.into(database(target))).isInstanceOf(IOException.class);
        assertThat(query(target, "select count(*) from postrider.tenant")).isEqualTo("0");

        assertThat(new Restore(new java.io.ByteArrayInputStream(whole)).into(database(target)))
                .isEqualTo(rows);
        assertThat(query(target, DIGEST)).isNotNull().isEqualTo(query(source, DIGEST));
    }

    private static dev.postrider.base.settings.Database database(String url) {
        return Settings.database(Map.of(Setting.DATABASE_URL.variable(), url)::get);
    }
}

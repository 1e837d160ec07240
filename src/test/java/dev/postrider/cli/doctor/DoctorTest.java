package dev.postrider.cli.doctor;

import static dev.postrider.cli.doctor.Finding.Level.FAILED;
import static dev.postrider.cli.doctor.Finding.Level.OK;
import static dev.postrider.cli.doctor.Finding.Level.SKIPPED;
import static dev.postrider.cli.doctor.Finding.Level.WARNING;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.StartupRefusal;
import dev.postrider.testing.Certificates;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.TestDatabase;
import dev.postrider.testing.TestPostgres;
import dev.postrider.wire.egress.ProxyFault;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.postgresql.PGConnection;

class DoctorTest {
    private static final String OTHER_KEY =
            Base64.getEncoder().encodeToString("k".repeat(32).getBytes(UTF_8));

    private static final List<Durability.Replica> ONE_REPLICA = List.of(new Durability.Replica("db, 2", null));

    @AutoClose
    static final TestPostgres POSTGRES = new TestPostgres();

    private final Map<String, String> variables = new HashMap<>();
    private final String url = POSTGRES.createDatabase();
    private final String name = url.substring(url.lastIndexOf('/') + 1);
    private final Receiver front = new Receiver()
            .behaving((request, response) ->
                    response.putHeader("Request-Id", "1").setStatusCode(204).end());
    private Clock clock = Clock.systemUTC();
    private Duration patience = Duration.ofSeconds(30);
    private Duration longTransaction = Duration.ofMinutes(5);

    @BeforeEach
    void configure() {
        set(Setting.DATABASE_URL, url);
        set(Setting.ADMIN_TOKEN, TestDatabase.ADMIN_TOKEN);
        set(Setting.ENCRYPTION_KEY, TestDatabase.ENCRYPTION_KEY);
        set(Setting.PUBLIC_URL, front.url());
    }

    @Test
    void anEmptyDatabaseIsWellAndStaysEmpty() {
        Report report = examine();

        assertThat(report.entries())
                .filteredOn(entry -> entry.finding().level() != OK)
                .extracting(entry -> entry.check() + " " + entry.finding().level())
                .containsExactly("proxy SKIPPED", "mail SKIPPED", "trusted CAs SKIPPED");
        assertThat(report.hasFailure()).isFalse();
        assertThat(TestPostgres.query(url, "select to_regnamespace('postrider')"))
                .isNull();
    }

    @Test
    void aDatabaseThatRefusesGetsItsOwnRemedyAndTheRestIsStillChecked() {
        set(Setting.DATABASE_URL, url.replace("@", "wrong@"));
        assertThat(expect("database", FAILED).remedy()).contains("password");
        expect("clock", SKIPPED);
        expect("public URL", OK);

        set(Setting.DATABASE_URL, url + "_missing");
        assertThat(expect("database", FAILED).remedy()).contains("Create the database");

        set(Setting.DATABASE_URL, url.replace(":" + POSTGRES.port() + "/", ":" + Scratch.freePort() + "/"));
        assertThat(expect("database", FAILED).remedy()).contains("PostgreSQL runs");
    }

    @Test
    void whatWouldStopANodeFails() {
        Report report = new Doctor(database -> {
                    throw new StartupRefusal("its encoding is LATIN1");
                })
                .examine(variables::get);

        assertThat(report.hasFailure()).isTrue();
        assertThat(report.lines().get(0)).matches("failed +database +its encoding is LATIN1");
    }

    @Test
    void whatNeverAnswersIsNotWaitedFor() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            set(
                    Setting.DATABASE_URL,
                    "jdbc:postgresql://u:p@127.0.0.1:" + silent.getLocalPort()
                            + "/d?connectTimeout=600&socketTimeout=600&sslResponseTimeout=600000");
            patience = Duration.ofSeconds(1);

            assertThat(expect("database", FAILED).text()).isEqualTo("There was no answer within 1 s.");
        }
    }

    @Test
    void aCheckThatBreaksDoesNotSayWithWhatValue() {
        Check broken = Check.of("broken", () -> {
            throw new IllegalArgumentException("postgres://user:secret@host");
        });

        Report report = Report.of(List.of(List.of(broken, Check.of("next", () -> Finding.ok("Fine.")))), patience);

        assertThat(report.entries())
                .extracting(entry -> entry.finding().level())
                .containsExactly(FAILED, OK);
        assertThat(report.toString()).contains("IllegalArgumentException").doesNotContain("secret");
    }

    @Test
    void aReadOnlyDatabaseFails() {
        asSuperuser("alter database " + name + " set default_transaction_read_only = on");
        assertThat(expect("writable", FAILED).remedy()).contains("default_transaction_read_only");
    }

    @Test
    void anotherRolesTablesFail() {
        asSuperuser("create schema postrider; create table postrider.encryption_key (fingerprint int)");

        assertThat(expect("writable", FAILED).text()).contains("postrider.encryption_key");
        assertThat(expect("encryption key", FAILED).text()).contains("permission denied");
    }

    @Test
    void durabilityIsJudgedAsItAppliesToTheRole() {
        asSuperuser("alter role postrider in database " + name + " set synchronous_commit = off");
        assertThat(expect("durability", FAILED).text()).startsWith("synchronous_commit is off");
    }

    /** The embedded server fixes these on its command line. */
    @Test
    void everyUnsafeSettingOfTheServerIsNamed() {
        assertThat(new Durability(false, false, "local", false, "*", ONE_REPLICA).findings())
                .satisfiesExactly(
                        finding -> assertThat(finding.level() + finding.text()).startsWith("FAILEDfsync"),
                        finding -> assertThat(finding.level() + finding.text()).startsWith("WARNINGfull_page_writes"),
                        finding -> assertThat(finding.text()).contains("replica"));
        assertThat(new Durability(false, true, "on", true, "", ONE_REPLICA).findings())
                .extracting(Finding::level)
                .containsExactly(WARNING);
        assertThat(new Durability(false, true, "remote_apply", true, "FIRST 1 (a, \"db, 2\")", ONE_REPLICA).findings())
                .extracting(Finding::level)
                .containsExactly(OK);
    }

    @Test
    void commitsThatWaitForAStandbyWhichIsGoneFail() {
        assertThat(new Durability(false, true, "on", true, "*", List.of()).findings())
                .extracting(Finding::level)
                .containsExactly(FAILED);
        assertThat(new Durability(false, true, "local", true, "*", List.of()).findings())
                .extracting(Finding::level)
                .containsExactly(OK);
    }

    @Test
    void aReplicaThatIsNotTheNamedStandbyDoesNotCountAndAStandbyIsNotJudged() throws IOException {
        try (TestPostgres primary = new TestPostgres();
                TestPostgres standby = primary.synchronousStandby()) {
            // Only the second may see the replicas' states.
            for (String login : List.of(primary.url(), primary.superuserUrl())) {
                set(Setting.DATABASE_URL, login);
                primary.configure("synchronous_standby_names", "nosuch, WalReceiver");
                Eventually.holds(() -> expect("durability", OK));
                for (String names : List.of("nosuch", "ANY 2 (*)")) {
                    primary.configure("synchronous_standby_names", names);
                    Eventually.holds(() -> expect("durability", FAILED));
                }
            }

            standby.configure("synchronous_standby_names", "*");
            set(Setting.DATABASE_URL, standby.url());
            expect("durability", SKIPPED);
        }
    }

    @Test
    void whatTheUrlHasInVainIsAWarning() {
        set(Setting.DATABASE_URL, url + "?pgbouncer=true&keepalives_idle=30s");

        Finding finding = expect("database", WARNING);

        assertThat(finding.text()).contains("pgbouncer", "keepalives_idle");
        assertThat(finding.remedy()).contains("POSTRIDER_DATABASE_POOLER", "whole number");
    }

    @Test
    void goingOnWithoutTlsIsAWarning() throws IOException {
        Path identity = Files.writeString(
                POSTGRES.file("server.pem"), Certificates.selfSigned("db.test").identityPem());
        Files.setPosixFilePermissions(identity, PosixFilePermissions.fromString("rw-------"));
        Files.setOwner(identity, Files.getOwner(POSTGRES.file("PG_VERSION")));
        POSTGRES.configure("ssl_cert_file", identity.toString());
        POSTGRES.configure("ssl_key_file", identity.toString());
        POSTGRES.configure("ssl", "on");
        expect("database", OK);

        set(Setting.DATABASE_URL, url + "?sslrootcert=" + POSTGRES.file("PG_VERSION"));
        assertThat(expect("database", WARNING).text()).contains("not encrypted", "sslrootcert");
    }

    @Test
    void theTightestLimitOnConnectionsCounts() throws SQLException {
        set(Setting.DATABASE_POOL_SIZE, "500");
        assertThat(expect("connections", WARNING).text()).contains("max_connections", "up to 503");

        set(Setting.DATABASE_POOL_SIZE, "16");
        asSuperuser("alter database " + name + " connection limit 19");
        try (Connection other = TestPostgres.connect(url)) {
            assertThat(other.isValid(10)).isTrue();
            Eventually.holds(() ->
                    assertThat(expect("connections", WARNING).text()).startsWith("18 are free under the database's"));
        }
        Eventually.holds(() -> expect("connections", OK));
    }

    @Test
    void aLongTransactionIsNamedWithoutItsQuery() throws SQLException {
        try (Connection open = TestPostgres.connect(url);
                Statement statement = open.createStatement()) {
            open.setAutoCommit(false);
            statement.execute("select 'a secret'");
            expect("transactions", OK);

            longTransaction = Duration.ZERO;
            int process = open.unwrap(PGConnection.class).getBackendPID();
            assertThat(expect("transactions", WARNING).text())
                    .contains("process " + process + " of postrider, open for")
                    .doesNotContain("a secret");
        }
    }

    @Test
    void anotherRolesTransactionShowsByHowFarBehindItIs() throws SQLException {
        try (Connection open = TestPostgres.connect(superuserUrl());
                Statement statement = open.createStatement()) {
            open.setAutoCommit(false);
            statement.execute("select pg_current_xact_id()");
            TestPostgres.execute(url, """
                    do $$ begin
                        for i in 1..100001 loop perform pg_current_xact_id(); rollback; end loop;
                        perform pg_current_xact_id();
                    end $$""");

            assertThat(expect("transactions", WARNING).text())
                    .containsPattern("of postgres, 1000\\d\\d transactions old");
        }
    }

    @Test
    void skewIsFoundEitherWay() {
        clock = Clock.offset(Clock.systemUTC(), Duration.ofSeconds(40));
        assertThat(expect("clock", WARNING).text()).contains("ahead of");

        clock = Clock.offset(Clock.systemUTC(), Duration.ofMinutes(-10));
        assertThat(expect("clock", FAILED).text()).contains("behind");
    }

    @Test
    void theKeyMustFitTheStoredData() {
        int fingerprint = new Vault(Settings.parse(variables::get)).currentFingerprint();
        TestPostgres.execute(
                url,
                "create schema postrider; create table postrider.encryption_key as select " + fingerprint
                        + " as fingerprint");
        expect("encryption key", OK);

        set(Setting.ENCRYPTION_KEY, OTHER_KEY);
        expect("encryption key", FAILED);

        set(Setting.DECRYPTION_KEYS, TestDatabase.ENCRYPTION_KEY);
        assertThat(expect("encryption key", WARNING).remedy()).contains("reencrypt");
    }

    @Test
    void anUpgradeThatIsNotFinishedIsAWarning() {
        TestPostgres.execute(url, "create schema postrider; create table postrider.storage as select false as compact");
        assertThat(expect("upgrade", WARNING).remedy()).contains("migrate --finish");

        TestPostgres.execute(url, "update postrider.storage set compact = true");
        expect("upgrade", OK);
    }

    @Test
    void thePublicUrlMustLeadToPostrider() {
        front.answering(204);
        expect("public URL", FAILED);
        assertThat(front.awaitFirst().uri()).endsWith("/api/v1/health/ping");
        front.answering(502);
        expect("public URL", WARNING);

        set(Setting.PUBLIC_URL, "http://127.0.0.1:" + Scratch.freePort());
        assertThat(expect("public URL", WARNING).text())
                .startsWith("Nothing answers")
                .endsWith("(cannot connect).");
    }

    @Test
    void thePublicUrlMustSuitCustomers() {
        assertThat(PublicUrlCheck.ofForm(URI.create("http://127.0.0.1:8071"), "0.0.0.0")
                        .orElseThrow()
                        .text())
                .contains("only on this one");
        assertThat(PublicUrlCheck.ofForm(URI.create("http://hooks.example.com"), "127.0.0.1")
                        .orElseThrow()
                        .text())
                .contains("plain HTTP");
        assertThat(PublicUrlCheck.ofForm(URI.create("https://hooks.example.com"), "0.0.0.0"))
                .isEmpty();
        assertThat(PublicUrlCheck.ofForm(URI.create("http://[::1]:8071"), "::1"))
                .isEmpty();
    }

    @Test
    void theProxyMustAnswerAndTakeTheLogin() throws Exception {
        set(Setting.EGRESS_PROXY, "http://user:proxy-password@127.0.0.1:" + Scratch.freePort());
        assertThat(expect("proxy", FAILED).text()).contains("accepts no connection");

        assertThat(withProxyAnswering("407 Proxy Authentication Required", FAILED)
                        .text())
                .contains(ProxyFault.LOGIN_REFUSED.problem());
        withProxyAnswering("503 No Such Host", OK);
    }

    @Test
    void theTrustedAuthoritiesMustLoadAndLast(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("ca.pem");
        set(Setting.TRUSTED_CA_FILE, file.toString());
        assertThat(expect("trusted CAs", FAILED).text()).contains("does not exist");

        Certificates.Issued authority = Certificates.authority();
        Files.writeString(file, authority.certificatePem());
        assertThat(OutboundChecks.authorities(
                        Settings.parse(variables::get),
                        authority.certificate().getNotAfter().toInstant().minus(Duration.ofDays(29))))
                .extracting(Finding::level)
                .containsExactly(WARNING);

        Files.writeString(file, Certificates.selfSignedForGood("ca.test").certificatePem());
        expect("trusted CAs", OK);
    }

    @Test
    void beforeTheFirstStartNoFolderIsMade(@TempDir Path folder) throws IOException {
        variables.remove(Setting.DATABASE_URL.variable());
        set(Setting.DATA_DIR, folder.resolve("a/b").toString());
        expect("database", OK);
        assertThat(folder).isEmptyDirectory();

        Files.createFile(folder.resolve("a"));
        expect("database", FAILED);
    }

    /** Every report is also searched for secrets, and every problem must have a remedy. */
    private Report examine() {
        Report report = new Doctor(database -> {}, clock, patience, longTransaction).examine(variables::get);
        String password = url.replaceFirst(".*:(.*)@.*", "$1");
        assertThat(String.join("\n", report.lines()))
                .doesNotContain(
                        password, TestDatabase.ADMIN_TOKEN, TestDatabase.ENCRYPTION_KEY, OTHER_KEY, "proxy-password");
        assertThat(report.entries())
                .extracting(Report.Entry::finding)
                .filteredOn(finding -> finding.level() == WARNING || finding.level() == FAILED)
                .allMatch(finding -> finding.remedy() != null);
        return report;
    }

    private Finding expect(String check, Finding.Level level) {
        Report report = examine();
        List<Finding> findings = report.entries().stream()
                .filter(entry -> entry.check().equals(check))
                .map(Report.Entry::finding)
                .toList();
        assertThat(findings).as("%s", report).extracting(Finding::level).containsExactly(level);
        return findings.get(0);
    }

    private Finding withProxyAnswering(String status, Finding.Level level) throws Exception {
        try (ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            set(Setting.EGRESS_PROXY, "http://user:proxy-password@127.0.0.1:" + proxy.getLocalPort());
            CompletableFuture<Finding> finding = CompletableFuture.supplyAsync(() -> expect("proxy", level));
            proxy.setSoTimeout(30_000);
            try (Socket client = proxy.accept()) {
                assertThat(new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8)).readLine())
                        .startsWith("CONNECT ");
                client.getOutputStream()
                        .write(("HTTP/1.1 " + status + "\r\nContent-Length: 0\r\n\r\n").getBytes(UTF_8));
                return finding.get();
            }
        }
    }

    private void set(Setting setting, String value) {
        variables.put(setting.variable(), value);
    }

    private void asSuperuser(String sql) {
        TestPostgres.execute(superuserUrl(), sql);
    }

    private String superuserUrl() {
        return POSTGRES.superuserUrl().replaceFirst("[^/]+$", name);
    }
}

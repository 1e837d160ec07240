package dev.postrider.outbox;

import static dev.postrider.testing.Statements.refusal;
import static dev.postrider.testing.Statements.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.db.SqlFunctions;
import dev.postrider.testing.TestPostgres;
import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** On a database of its own, since only a superuser can make the roles. */
class SendGrantTest {
    private static final String SEND = "select postrider.send(?, 'shop', 'order.paid', '{}')";
    private static final String DENIED = "42501";

    private static TestPostgres postgres;

    private Connection owner;
    private Connection superuser;
    private Connection service;
    private String role;

    @BeforeAll
    static void migrate() {
        postgres = new TestPostgres();
        String[] login = URI.create(postgres.url()).getUserInfo().split(":", 2);
        Flyway.configure()
                .dataSource("jdbc:postgresql://127.0.0.1:" + postgres.port() + "/postrider", login[0], login[1])
                .schemas("postrider")
                .callbacks(new SqlFunctions())
                .load()
                .migrate();
        TestPostgres.execute(postgres.url(), """
                insert into postrider.tenant (id, name, environment, suspended, created_at, updated_at)
                select id, id, 'live', false, now(), now() from unnest('{org_a,org_b}'::text[]) id;
                insert into postrider.application (id, tenant_id, operational, uid, name, metadata, created_at, updated_at)
                select 'app_' || id, id, false, 'shop', 'Shop', '{}', now(), now() from postrider.tenant""");
    }

    @AfterAll
    static void stop() {
        postgres.close();
    }

    @BeforeEach
    void connect() throws SQLException {
        owner = TestPostgres.connect(postgres.url());
        superuser = TestPostgres.connect(postgres.superuserUrl().replaceFirst("[^/]+$", "postrider"));
        role = "service_" + System.nanoTime();
        text(superuser, "create role " + role + " login password 'secret'");
        service = TestPostgres.connect(postgres.url().replaceFirst("//[^@]+@", "//" + role + ":secret@"));
    }

    @AfterEach
    void disconnect() throws SQLException {
        for (Connection connection : List.of(owner, superuser, service)) {
            connection.close();
        }
    }

    @Test
    void aRoleSendsForExactlyTheTenantsThatItIsGranted() throws SQLException {
        refusal(DENIED, service, SEND, "org_a");
        grant(role, "org_a");
        assertThat(text(service, SEND, "org_a")).startsWith("msg_");
        assertThat(refusal(DENIED, service, SEND, "org_b")).isEqualTo(refusal(DENIED, service, SEND, "org_unknown"));

        grant(role, "org_b");
        assertThat(revoke("org_a")).isEqualTo("t");
        refusal(DENIED, service, SEND, "org_a");
        assertThat(text(service, SEND, "org_b")).startsWith("msg_");

        assertThat(List.of(revoke("org_b"), revoke("org_b"))).containsExactly("t", "f");
        assertThat(refusal(DENIED, service, SEND, "org_b")).contains("permission denied");
        assertThat(text(owner, "select count(*) from postrider.audit_entry where details ->> 'role' = ?", role))
                .isEqualTo("4");
    }

    @Test
    void aGrantOpensNothingButSend() throws SQLException {
        grant(role, "org_a");

        assertThat(text(service, """
                select string_agg(name, ',') from (
                    select proname::text as name from pg_proc
                    where pronamespace = 'postrider'::regnamespace and has_function_privilege(oid, 'execute')
                    union all
                    select relname from pg_class
                    where relnamespace = 'postrider'::regnamespace and relkind in ('r', 'p', 'v', 'S')
                      and has_table_privilege(oid, 'select, insert, update, delete, truncate, references, trigger')) usable""")).isEqualTo("send");
        refusal(DENIED, service, "select postrider.grant_send(?, 'org_b')", role);
    }

    @Test
    void membershipAndSetRoleCountAsTheyDoForAnyPrivilege() throws SQLException {
        String group = "Group " + role;
        text(superuser, "create role \"" + group + "\" role " + role);
        grant(group, "org_a");
        grant(role, "org_b");
        assertThat(text(service, SEND, "org_a")).startsWith("msg_");

        for (Connection session : List.of(service, superuser)) {
            text(session, "set role \"" + group + "\"");
            assertThat(text(session, SEND, "org_a")).startsWith("msg_");
            refusal(DENIED, session, SEND, "org_b");
            text(session, "reset role");
        }

        text(superuser, "revoke \"" + group + "\" from " + role);
        text(superuser, "alter role " + role + " noinherit");
        text(superuser, "grant \"" + group + "\" to " + role);
        refusal(DENIED, service, SEND, "org_a");
    }

    @Test
    void aNewRoleDoesNotInheritTheGrantsOfADroppedNamesake() throws SQLException {
        String name = "old_" + role;
        text(superuser, "create role " + name);
        grant(name, "org_a");
        text(superuser, "drop owned by %1$s; drop role %1$s; create role %1$s".formatted(name));

        grant(name, "org_b");

        text(superuser, "set role " + name);
        refusal(DENIED, superuser, SEND, "org_a");
    }

    @Test
    void theCallersSettingsChangeNothing() throws SQLException {
        grant(role, "org_a");
        text(service, "set search_path = ''; set timezone = 'Pacific/Chatham'; create temporary table text (a int)");

        assertThat(text(service, SEND, "org_a")).startsWith("msg_");
    }

    @Test
    void anUnknownRoleOrTenantCannotBeGranted() {
        refusal("42704", owner, "select postrider.grant_send('public', 'org_a')");
        refusal("P0002", owner, "select postrider.grant_send(?, 'org_unknown')", role);
    }

    private void grant(String grantee, String tenant) throws SQLException {
        text(owner, "select postrider.grant_send(?, ?)", grantee, tenant);
    }

    private String revoke(String tenant) throws SQLException {
        return text(owner, "select postrider.revoke_send(?, ?)", role, tenant);
    }
}

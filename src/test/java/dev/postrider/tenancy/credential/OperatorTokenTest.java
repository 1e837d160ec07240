package dev.postrider.tenancy.credential;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.portal.Visitor;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Conformance;
import dev.postrider.testing.Dump;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.NamedOperator;
import dev.postrider.testing.Routes;
import dev.postrider.testing.Routes.Fixture;
import dev.postrider.testing.Routes.Route;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The walks take their routes from the OpenAPI document, so a new one cannot skip them. */
@QuarkusTest
class OperatorTokenTest extends ApiTest {
    private static final String ALL = "/admin/v1/operator";
    private static final String SECRET = "do-not-show-this";

    @Test
    void isShownOnceAndStoredAsAHash() {
        JsonNode made = operator.post(ALL, "{'name': 'on call'}").expect(201);
        String token = made.path("token").asText();

        assertThat(token).matches("pr_op_\\w{40}");
        JsonNode listed = operator.withToken(token).list(ALL).stream()
                .filter(row -> row.path("id").equals(made.path("id")))
                .findFirst()
                .orElseThrow();
        assertThat(listed.path("readOnly")).hasToString("false");
        assertThat(listed.path("tokenHint").asText()).isEqualTo("pr_op_..." + token.substring(42));
        assertThat(listed.hasNonNull("lastUsedAt")).isTrue();
        assertThat(listed.has("token")).isFalse();
        assertThat(Dump.tablesWith(sql, token)).isEmpty();
    }

    @Test
    void badInputNamesItsField() {
        operator.post(ALL, "{}").expectInvalid("body.name");
        operator.post(ALL, Map.of("name", "x".repeat(257))).expectInvalid("body.name");
        operator.post(ALL, "{'name': 'x', 'readOnly': 'perhaps'}").expectInvalid("body.readOnly");
        operator.post(ALL, "{'name': 'x', 'expiresAt': '2020-01-01T00:00:00Z'}").expectInvalid("body.expiresAt");
        operator.delete(ALL + "/unknown").expect(404);
    }

    @Test
    void onlyTheAdminTokenMakesAndRevokesThemWhateverTheyAreCalled() {
        NamedOperator named = NamedOperator.create(operator, "operator", false);

        assertThat(named.api()
                        .post(ALL, "{'name': 'another'}")
                        .expect(403)
                        .path("detail")
                        .asText())
                .isEqualTo("This needs the admin token.");
        named.api().delete(ALL + "/" + named.id()).expect(403);
        named.api().get("/api/v1/app").expect(403);
    }

    @Test
    void anIdempotencyKeyGivesNobodyAnothersAnswer() {
        String keys = "/admin/v1/tenant/" + tenant.id() + "/key";
        Map<String, String> same = Map.of("Idempotency-Key", "same");
        JsonNode first = operator.call("POST", keys, "{'name': 'k'}", same).expect(201);

        Api named = NamedOperator.create(operator, "operator", false).api();
        assertThat(named.call("POST", keys, "{'name': 'k'}", same).expect(201).path("token"))
                .isNotEqualTo(first.path("token"));
    }

    @Test
    void expires() {
        Instant expiry = clock.instant().plus(Duration.ofHours(1));
        Api named = operator.withToken(operator.post(ALL, Map.of("name", "for an hour", "expiresAt", expiry))
                .expect(201)
                .path("token")
                .asText());
        named.get(ALL).expect(200);

        clock.advanceTo(expiry.plusMillis(1));

        assertThat(named.get(ALL).expect(401).path("detail").asText()).contains("expired");
        Visitor.html(new Visitor(named).get("operator/plans"), 401);
    }

    @Test
    void revocationAppliesAtOnceHereAndIsAuditedOnce() {
        NamedOperator named = NamedOperator.create(operator, "leaver", false);
        named.api().get(ALL).expect(200);

        operator.delete(ALL + "/" + named.id()).expect(204);

        named.api().get(ALL).expect(401);
        Visitor.html(new Visitor(named.api()).get(Visitor.pathOf(app) + "/endpoints"), 401);
        operator.delete(ALL + "/" + named.id()).expect(204);
        assertThat(operator.list("/admin/v1/audit-log?target_id=" + named.id(), "action"))
                .containsExactly("operator.revoke", "operator.create");
    }

    @Test
    void revocationOnAnotherNodeArrives() {
        NamedOperator named = NamedOperator.create(operator, "leaver", false);
        named.api().get(ALL).expect(200);

        sql.execute("update postrider.operator_token set revoked_at = now() where id = ?", named.id());

        Eventually.holds(() -> named.api().get(ALL).expect(401));
    }

    @Test
    void onlyLiveTokensCountTowardsTheLimit() {
        sql.execute("""
                insert into postrider.operator_token (id, name, token_hash, token_hint, read_only, created_at)
                select 'filler' || n, 'filler', sha256(n::text::bytea), '', true, now() from generate_series(1, 1000) n""");
        try {
            operator.post(ALL, "{'name': 'one more'}").expectError(400, "limit_reached");
            sql.execute(
                    "update postrider.operator_token set expires_at = now() - interval '1 day' where name = 'filler'");
            operator.post(ALL, "{'name': 'one more'}").expect(201);

            sql.execute("update postrider.operator_token set expires_at = null where name = 'filler'");
            sql.execute("""
                    delete from postrider.operator_token where id in (
                        select id from postrider.operator_token where revoked_at is null and (expires_at is null or expires_at > now())
                        order by name = 'filler' offset 999)""");
            assertThat(concurrently(
                            8, i -> operator.post(ALL, "{'name': 'filler'}").status()))
                    .containsOnlyOnce(201);
        } finally {
            sql.execute("delete from postrider.operator_token where name = 'filler'");
        }
    }

    @Test
    void aReadOnlyOneReadsTheOperatorsRoutesAndNothingElseAndGetsNoSecret() {
        Routes routes = Routes.of(api);
        Conformance conformance = new Conformance(routes);
        Fixture fixture = Fixture.create(tenant, receiver);
        // The status lists disabled endpoints.
        api.post(
                        app + "/endpoint",
                        Map.of(
                                "url", receiver.url().replace("//", "//user:" + SECRET + "@"),
                                "headers", Map.of("X-Token", SECRET),
                                "disabled", true))
                .expect(201);
        tenant.key("'requireSignature': true");
        NamedOperator reader = NamedOperator.create(operator, "support", true);

        for (Route route : routes.all()) {
            Api.Answer answer = routes.call(reader.api(), route, fixture);
            if (route.toString().startsWith("GET /admin/")) {
                assertThat(answer.status()).as("%s", route).isEqualTo(200);
                assertThat(conformance.problems(route, 200, answer.text())).isEmpty();
                assertThat(answer.text())
                        .as("%s", route)
                        .doesNotContain(SECRET, operator.token())
                        .doesNotContainPattern(NamedOperator.ANY_CREDENTIAL);
            } else if (!route.template().startsWith("/api/v1/health")) {
                assertThat(answer.status()).as("%s", route).isEqualTo(403);
            }
        }
        assertThat(reader.actions(sql)).isEmpty();
    }

    @Test
    void everyChangeIsAuditedUnderItsOperatorsName() {
        Routes routes = Routes.of(api);
        Fixture fixture = Fixture.create(tenant, receiver);
        NamedOperator named = NamedOperator.create(operator, "on call", false);
        // What is deleted must outlast what needs it.
        List<Route> changes = routes.all().stream()
                .filter(route ->
                        route.permission().equals("operate") && !route.method().equals("GET"))
                .sorted(Comparator.comparing((Route route) -> route.method().equals("DELETE"))
                        .thenComparing(Route::template, Comparator.reverseOrder()))
                .toList();

        for (Route route : changes) {
            // From now on, which leaves other tests' failures alone.
            Object body = route.template().endsWith("/recover")
                    ? Map.of("since", clock.instant())
                    : routes.body(route, fixture);
            Api.Answer answer = named.api().call(route.method(), routes.path(route, fixture), body, Map.of());

            assertThat(answer.status()).as("%s gave %s", route, answer.text()).isBetween(200, 204);
            assertThat(sql.list(
                            "select actor_id from postrider.audit_entry where request_id = ?",
                            row -> row.text("actor_id"),
                            answer.headers().get("Request-Id")))
                    .as("%s", route)
                    .containsOnly(named.id());
            if (answer.status() == 202 && route.template().endsWith("/recover")) {
                tenant.awaitTask(answer.json());
            }
        }
        assertThat(named.actions(sql))
                .contains("recover_all", "encryption.reencrypt", "message.resend", "tenant.delete");
        assertThat(operator.list("/admin/v1/audit-log?action=tenant.delete&target_id=" + tenant.id())
                        .get(0)
                        .path("actor"))
                .isEqualTo(named.actor());
    }
}

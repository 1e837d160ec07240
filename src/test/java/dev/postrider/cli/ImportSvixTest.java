package dev.postrider.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.json.Json;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import dev.postrider.wire.signing.SigningKey;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ImportSvixTest extends ApiTest {
    private static final String TYPES = "/api/v1/event-type";

    private TestTenant target;
    private String copiedApp;

    @BeforeEach
    void createTarget() {
        target = TestTenant.create(operator);
        copiedApp = "/api/v1/app/svix-" + TestTenant.idOf(app);
    }

    @Test
    void aNameThatCannotStandInAPathIsReplacedOrReported() {
        String endpoint = TestTenant.idOf(tenant.endpoint(app, receiver));
        tenant.eventType("a");
        sql.execute("update postrider.application set uid = '..' where id = ?", TestTenant.idOf(app));
        sql.execute("update postrider.endpoint set uid = '..' where id = ?", endpoint);
        sql.execute("update postrider.event_type set name = '..' where tenant_id = ?", tenant.id());

        ImportRun run = ImportRun.between(api, target.api());

        assertThat(target.api().list(copiedApp + "/endpoint", "uid")).containsExactly("svix-" + endpoint);
        assertThat(run.out()).contains("cannot stand in a path");
    }

    @Test
    void copiesEverythingAndCanBeRunAgain() {
        api.put(TYPES + "/a", "{'description': 'A', 'featureFlags': ['f'], 'schemas': {'1': {'type': 'object'}}}")
                .expect(201);
        api.put(TYPES + "/a/retry-schedule", "{'retrySchedule': [{'secs': 9}]}").expect(200);
        api.post("/api/v1/app", "{'name': 'Shop', 'uid': 'shop', 'rateLimit': 5, 'metadata': {'k': 'v'}}")
                .expect(201);
        String endpoint = tenant.endpoint(
                app,
                receiver,
                "'uid': 'main', 'eventTypes': ['a'], 'channels': ['c'], 'disabled': true, 'headers': {'X-A': '1'}");
        tenant.endpoint(app, receiver);
        Receiver operations = new Receiver();
        tenant.operationalEndpoint(operations, "'uid': 'ops', 'eventTypes': ['endpoint.created']");

        ImportRun first = ImportRun.between(api, target.api(), "--json");
        api.post(endpoint + "/secret/rotate", null).expect(204);
        api.patch(endpoint + "/headers", "{'headers': {'X-A': '2'}}").expect(204);
        ImportRun second = ImportRun.between(api, target.api(), "--json");

        assertThat(first.exitCode()).as(first.toString()).isZero();
        assertThat(second).isEqualTo(first);
        assertThat(first.err()).contains("Copied application 2, shop");
        assertThat(Json.tree(first.out()).path("ids").get(TestTenant.idOf(app)))
                .isEqualTo(target.api().get(copiedApp).json().get("id"));
        assertThat(target.api().list("/api/v1/app")).hasSize(2);
        assertThat(target.api().list(copiedApp + "/endpoint")).hasSize(2);
        for (String path : List.of(
                TYPES + "/a",
                TYPES + "/a/retry-schedule",
                "/api/v1/app/shop",
                app + "/endpoint/main",
                app + "/endpoint/main/secret",
                app + "/endpoint/main/headers",
                "/api/v1/operational-webhook/endpoint/ops",
                "/api/v1/operational-webhook/endpoint/ops/secret")) {
            assertThat(comparable(target.api().get(path.replace(app, copiedApp))))
                    .as(path)
                    .isEqualTo(comparable(api.get(path)));
        }
        assertThat(operations.requests()).isEmpty();
    }

    @Test
    void keepsFiltersOnTypesThatAreArchivedOrErased() {
        tenant.eventType("archived");
        tenant.eventType("erased");
        tenant.endpoint(app, receiver, "'uid': 'main', 'eventTypes': ['archived', 'erased', 'any.*']");
        api.delete(TYPES + "/archived").expect(204);
        api.delete(TYPES + "/erased?expunge=true").expect(204);

        assertThat(ImportRun.between(api, target.api()).exitCode()).isZero();

        assertThat(target.api().get(copiedApp + "/endpoint/main").json().path("eventTypes"))
                .hasSize(3);
        assertThat(target.api().list(TYPES)).isEmpty();
    }

    @Test
    void reportsWhatItCouldNotReadUntilAPersonHasSetIt() {
        String key = SigningKey.generateEd25519().stored();
        String shared = tenant.secret(tenant.endpoint(app, receiver));
        tenant.endpoint(
                app, receiver, "'uid': 'main', 'secret': '" + key + "', 'headers': {'Authorization': 'hunter2'}");

        ImportRun run = ImportRun.between(api, target.api());

        assertThat(run.exitCode()).isEqualTo(5);
        assertThat(run.out()).contains("2 endpoints", "ed25519", "header Authorization");
        assertThat(run.toString())
                .doesNotContain(
                        key, shared, "hunter2", api.token(), target.api().token());
        assertThat(target.secret(copiedApp + "/endpoint/main")).startsWith("whpk_");
        target.api()
                .post(copiedApp + "/endpoint/main/secret/rotate", Map.of("key", key))
                .expect(204);
        target.api()
                .patch(copiedApp + "/endpoint/main/headers", "{'headers': {'authorization': 'hunter2'}}")
                .expect(204);
        assertThat(ImportRun.between(api, target.api()).exitCode()).isZero();
    }

    @Test
    void goesOnPastWhatTheTargetRefuses() {
        target.plan("{'endpointsPerApp': 1}");
        tenant.endpoint(app, receiver);
        String second = tenant.endpoint(app, receiver);
        tenant.app();

        ImportRun run = ImportRun.between(api, target.api());

        assertThat(run.exitCode()).isEqualTo(5);
        assertThat(run.out()).contains("2 applications, 1 endpoints", TestTenant.idOf(second), "This plan allows 1");
    }

    @Test
    void waitsWhenToldToAndFollowsThePagesOfAnOlderServer() {
        Deque<Integer> refusals = new ArrayDeque<>(List.of(429, 503));
        receiver.behaving((request, response) -> {
            String uri = request.uri();
            if (!refusals.isEmpty()) {
                response.setStatusCode(refusals.pop())
                        .putHeader("Retry-After", "0")
                        .end();
            } else if (uri.contains("/event-type?")) {
                boolean last = uri.endsWith("iterator=a");
                response.end(
                        "{\"data\": [{\"name\": \"%s\", \"description\": \"\", \"featureFlag\": \"f\"}], \"iterator\": \"%<s\", \"done\": %s}"
                                .formatted(last ? "b" : "a", last));
            } else if (uri.contains("/app?")) {
                response.end("{\"data\": [], \"done\": true}");
            } else {
                response.setStatusCode(404).end();
            }
        });

        ImportRun run =
                ImportRun.between(api, target.api(), "--from", receiver.url() + "/api/v1/", "--from-token", " old\n");

        assertThat(run.exitCode()).as(run.toString()).isZero();
        assertThat(run.err()).contains("Waiting 0 ms: the source answers 429", "answers 503");
        assertThat(target.api().list(TYPES, "featureFlag")).containsExactly("f", "f");
        assertThat(receiver.requests())
                .allMatch(request -> request.headers().get("Authorization").equals("Bearer old"));
    }

    @Test
    void stopsWithOneClearLine() {
        receiver.behaving((request, response) ->
                response.setStatusCode(429).putHeader("Retry-After", "86400").end());

        stops(3, "again in 86400 s", "--from", receiver.url());
        stops(4, "the source does not accept its token", "--from-token", "wrong");
        stops(4, "This needs", "--to-token", target.key("'scopes': ['send']").token());
        stops(
                4,
                "not allowed to write",
                "--to-token",
                target.key("'scopes': ['read']").token());
        stops(1, "with JSON", "--from", new Receiver().url());
        stops(2, "are the same", "--to-token", api.token());
        stops(2, "Give --to, or set POSTRIDER_URL", "--to", " ");
        stops(2, "without credentials", "--from", receiver.url().replace("//", "//user:hunter2@"));
        stops(2, "printable ASCII", "--from-token", "hunter2\nmore");
    }

    private void stops(int exitCode, String cause, String... arguments) {
        ImportRun run = ImportRun.between(api, target.api(), arguments);

        assertThat(run.exitCode()).as(run.toString()).isEqualTo(exitCode);
        assertThat(run.err()).contains(cause).doesNotContain("hunter2", "\tat ");
    }

    private static JsonNode comparable(Api.Answer answer) {
        return ((ObjectNode) answer.expect(200)).remove(List.of("id", "createdAt", "updatedAt", "disabledAt"));
    }
}

package dev.postrider.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.TestTenant;
import dev.postrider.wire.signing.SigningKey;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ClientCommandsTest extends ApiTest {
    private static final String PAYLOAD = "{ \"name\": \"Zoë\",\n  \"n\": 1.10 }";

    private final Path folder = Scratch.folder();

    @AfterEach
    void deleteFolder() {
        Scratch.delete(folder);
    }

    @Test
    void managesATenantAndItsKeys() {
        String id = run(operator, "tenant", "create", "Zoë & Co", "--environment", "sandbox")
                .result();
        assertThat(run(operator, "tenant", "list").result()).containsPattern(id + " +sandbox +- +false +Zoë & Co");

        Api key = api.withToken(run(operator, "key", "create", id, "--scope", "read,send", "--expires", "2d")
                .result());
        key.get("/api/v1/app").expect(200);
        key.post("/api/v1/app", "{'name': 'x'}").expect(403);
        JsonNode listed = run(operator, "key", "list", id, "--json").json().path(0);
        assertThat(Instant.parse(listed.path("expiresAt").asText()))
                .isBetween(
                        Instant.now().plus(Duration.ofHours(47)), Instant.now().plus(Duration.ofHours(48)));
        run(operator, "key", "revoke", id, listed.path("id").asText()).result();
        key.get("/api/v1/app").expect(401);

        assertThat(run(operator, "tenant", "update", id, "--suspended", "true", "--plan", "", "--json")
                        .json()
                        .path("suspended")
                        .asBoolean())
                .isTrue();
        assertThat(run(operator, "tenant", "delete", id).failure(2)).contains("--yes");
        run(operator, "tenant", "delete", id, "--yes").result();
        operator.get("/admin/v1/tenant/" + id).expect(404);
    }

    @Test
    void managesOperators() {
        Api reader = api.withToken(run(operator, "operator", "create", "Zoë", "--read-only", "--expires", "2d")
                .result());

        JsonNode listed = run(reader, "operator", "list", "--json")
                .json()
                .valueStream()
                .filter(row -> row.path("name").asText().equals("Zoë"))
                .findFirst()
                .orElseThrow();
        String id = listed.path("id").asText();
        assertThat(listed.hasNonNull("expiresAt")).isTrue();
        assertThat(run(operator, "operator", "list").result()).containsPattern(id + " +pr_op_\\S+ +true .* Zoë");
        assertThat(run(reader, "tenant", "create", "x").failure(4)).contains("read-only");
        run(operator, "operator", "revoke", id).result();
        assertThat(run(reader, "status").failure(4)).contains("revoked");
    }

    @Test
    void takesArgumentsAsTheyLookedOrNamesWhatIsInThem() {
        Api pasted = api.withToken(api.token() + "\u00a0");
        run(pasted, "send", "\u200b" + TestTenant.idOf(app), "a\u00a0", "{}", "--tag", "x,\u00a0y")
                .result();

        assertThat(api.get(app + "/msg").json().at("/data/0/tags")).hasToString("[\"x\",\"y\"]");
        assertThat(run(api.withToken("pr_\u200bkey"), "send", "a", "a", "{}").failure(2))
                .contains("U+200B");
        assertThat(run(operator, "tenant", "create", "a", "--plan\u00a0free").failure(2))
                .contains("U+00A0");
    }

    @Test
    void importsEventTypesFromADocumentOrAnExport() throws IOException {
        String yaml = "webhooks:\r\n  a:\r\n    post: {summary: Café}\r\n";
        tenant.eventType("old");

        assertThat(importFrom(yaml.getBytes(StandardCharsets.UTF_16), "--replace-all", "--dry-run")
                        .result())
                .isEqualTo("Would import a\nWould archive old");
        importFrom(yaml.getBytes(StandardCharsets.ISO_8859_1), "--charset", "windows-1252")
                .result();
        importFrom("\uFEFF{\"webhooks\": {\"b\": {\"post\": {\"summary\": \"B\"}}}}".getBytes(UTF_8))
                .result();
        byte[] export = api.post("/api/v1/environment/export", null).text().getBytes(UTF_8);
        api.delete("/api/v1/event-type/a?expunge=true").expect(204);

        assertThat(importFrom(export).result()).isEqualTo("Imported a\nImported b\nImported old");
        assertThat(api.list("/api/v1/event-type", "description")).containsExactly("Café", "B", "An event");
        assertThat(importFrom(export, "--dry-run").failure(2)).contains("export");
        assertThat(importFrom(yaml.getBytes(StandardCharsets.ISO_8859_1)).failure(2))
                .contains("--charset");
        assertThat(importFrom("a: b\n c: [".getBytes(UTF_8)).failure(1)).contains("line 2");
    }

    @Test
    void importsAnEditedExportOrNamesItsFault() throws IOException {
        String export = "{\"eventTypes\": [{\"name\": \"a\", \"description\": \"\"},]}\u00a0";

        assertThat(importFrom(export.getBytes(UTF_8)).result()).isEqualTo("Imported a");
        assertThat(importFrom(export.replace("\"a\"", "“a”").getBytes(UTF_8)).failure(2))
                .contains("not valid JSON, at line 1", "U+201C");
    }

    @Test
    void importsAnExportOfTheDeepestType() throws IOException {
        String deepest = "{'1': {'default': " + "[".repeat(125) + "]".repeat(125) + "}}";
        api.put("/api/v1/event-type/deep", "{'description': '', 'schemas': " + deepest + "}")
                .expect(201);

        assertThat(importFrom(api.post("/api/v1/environment/export", null)
                                .text()
                                .getBytes(UTF_8))
                        .result())
                .isEqualTo("Imported deep");
    }

    private Invocation importFrom(byte[] content, String... options) throws IOException {
        return run(
                api,
                Stream.concat(Stream.of("event-type", "import", file(content).substring(1)), Stream.of(options))
                        .toArray(String[]::new));
    }

    @Test
    void sendsThePayloadByteForByteFromAnArgumentOrAFileInAnyEncoding() throws IOException {
        tenant.endpoint(app, receiver);
        List<String> ids = List.of(
                send(PAYLOAD).result(),
                send(file(("\uFEFF" + PAYLOAD + "\r\n").getBytes(UTF_8))).result(),
                send(file(PAYLOAD.getBytes(StandardCharsets.UTF_16))).result(),
                send(file(PAYLOAD.getBytes(StandardCharsets.ISO_8859_1)), "--charset", "windows-1252")
                        .result());

        assertThat(receiver.awaitRequests(4))
                .allSatisfy(request -> assertThat(request.text()).isEqualTo(PAYLOAD));
        assertThat(receiver.messageIds()).containsExactlyInAnyOrderElementsOf(ids);
        assertThat(send("{}", "--idempotency-key", "k").result())
                .isEqualTo(send("{}", "--idempotency-key", "k").result());
    }

    @Test
    void sendsNothingThatIsNotOneJsonObject() throws IOException {
        assertThat(send("{}, \"channels\": [\"a\"]").failure(2)).contains("not JSON at line 1");
        assertThat(send("{}\n{}").failure(2)).contains("more than one");
        assertThat(send("[1]").failure(2)).contains("JSON object");
        assertThat(send("order.json").failure(2)).contains("@FILE");
        assertThat(send("@" + folder.resolve("missing")).failure(2)).contains("no file");
        assertThat(send(file(PAYLOAD.getBytes(StandardCharsets.ISO_8859_1))).failure(2))
                .contains("--charset");
        assertThat(send("{\"name\": \"Zo\uFFFD\"}").failure(2)).contains("locale");
        assertThat(api.list(app + "/msg")).isEmpty();
    }

    @Test
    void retriesNowWhatRecoverSaysIsWaiting() {
        String endpoint = tenant.endpoint(app, receiver.answering(500, 500, 200));
        api.patch(endpoint + "/delivery", "{'retrySchedule': [3600]}").expect(200);
        String message = tenant.send(app);
        tenant.awaitAttempts(app, message, 1);

        assertThat(run(operator, "recover", "--since", "1h", "--tenant", tenant.id(), "--dry-run")
                        .result())
                .contains("Failed deliveries: 0", "which retry-now sends: 1");
        assertThat(run(operator, "retry-now", "--tenant", tenant.id(), "--dry-run")
                        .result())
                .contains("Waiting retries: 1. Endpoints: 1.");
        assertThat(run(operator, "retry-now", "--tenant", tenant.id()).result()).contains("finished", "messagesSent 1");
        tenant.awaitAttempts(app, message, 2);
        run(api, "retry-now", "--app", TestTenant.idOf(app), "--endpoint", TestTenant.idOf(endpoint))
                .result();

        tenant.awaitDelivery(endpoint, message, "success");
    }

    @Test
    void recoversAfterADryRunAndResends() {
        String endpoint = tenant.endpoint(app, receiver.answering(410, 200));
        String message = tenant.send(app);
        tenant.awaitDelivery(endpoint, message, "fail");
        api.patch(endpoint, "{'disabled': false}").expect(200);

        JsonNode counted = run(operator, "recover", "--since", "1h", "--tenant", tenant.id(), "--dry-run", "--json")
                .json();
        assertThat(counted.path("deliveries").asInt()).isOne();
        assertThat(receiver.requests()).hasSize(1);

        Invocation recovery = run(operator, "recover", "--since", "1h", "--tenant", tenant.id());
        assertThat(recovery.result()).contains("finished", "messagesSent 1");
        assertThat(recovery.err()).contains("1 of 1 done");
        tenant.awaitDelivery(endpoint, message, "success");

        String appId = TestTenant.idOf(app);
        String endpointId = TestTenant.idOf(endpoint);
        assertThat(run(api, "recover", "--since", "2020-01-01", "--app", appId, "--endpoint", endpointId)
                        .result())
                .contains("messagesSent 0");
        run(api, "resend", appId, message, endpointId).result();
        receiver.awaitRequests(3);
        run(operator, "resend", appId, message, endpointId, "--tenant", tenant.id())
                .result();
        assertThat(receiver.awaitRequests(4))
                .allMatch(request -> request.messageId().equals(message));
    }

    @Test
    void followsAReencryptionToItsEnd() {
        assertThat(run(operator, "reencrypt", "--json").json().path("status").asText())
                .isEqualTo("finished");
    }

    @Test
    void showsTheStatus() {
        assertThat(run(operator, "status").result()).containsPattern("Backlog +\\d+ waiting, \\d+ due");
        assertThat(run(operator, "status", "--json").json().path("throughput")).hasSize(60);
    }

    @Test
    void theStatusSaysWhenEgressIsDown() {
        receiver.behaving((request, response) -> response.end("{\"workers\": 3, \"workersInOutage\": 2}"));

        assertThat(run(new Api(URI.create(receiver.url()), "any"), "status").result())
                .containsPattern("Egress +down on 2 of them");
        assertThat(run(operator, "status").result()).doesNotContain("Egress");
    }

    @Test
    void failsWhenNoWorkerIsAliveOrATaskFails() {
        Api stricken = new Api(URI.create(receiver.url()), "any");
        receiver.behaving((request, response) -> response.end("{\"workers\": 0}"));
        run(stricken, "status").result();
        assertThat(run(stricken, "status", "--check").failure(1)).contains("No worker");

        receiver.behaving((request, response) ->
                response.end("{\"id\": \"t\", \"status\": \"failed\", \"data\": {\"error\": \"why\"}}"));
        assertThat(run(stricken, "reencrypt").failure(1)).endsWith("The task failed: why");
    }

    @Test
    void theExitCodeSaysWhatWentWrong() {
        assertThat(run(operator, "key", "list", "no such/tenant?").failure(1)).contains("404", "tenant");
        assertThat(run(operator, "tenant", "create", " ").failure(1)).contains("422: name");
        assertThat(run(operator, "recover", "--since", "yesterday").failure(2)).contains("--since", "6h");
        assertThat(run(new Api(URI.create("http://127.0.0.1:" + Scratch.freePort()), "any"), "status")
                        .failure(3))
                .contains("Cannot connect");
        assertThat(run(api, "status").failure(4)).contains("admin token").doesNotContain(api.token());
        assertThat(run(new Api(URI.create(receiver.url()), "any"), "status").failure(1))
                .contains("without JSON");
    }

    @Test
    void verifiesARealWebhookAndExplainsADamagedCopy() throws IOException {
        String secret = tenant.secret(tenant.endpoint(app, receiver));
        send(PAYLOAD).result();
        Receiver.Request webhook = receiver.awaitFirst();

        assertThat(verify(secret, webhook, file(webhook.body())).result()).startsWith("Valid");
        assertThat(verify(secret, webhook, PAYLOAD.replace("1.10", "1.1")).failure(1))
                .contains("exact bytes");
        assertThat(verify(
                                secret,
                                webhook,
                                file((PAYLOAD + "\n").replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16)))
                        .failure(1))
                .contains("UTF-16", "CRLF", "at its end");
        assertThat(verify(SigningKey.generate().shown(), webhook, PAYLOAD).failure(1))
                .contains("Check the secret");
        assertThat(verify("whsec_!", webhook, PAYLOAD).failure(2)).contains("malformed");
    }

    private static Invocation verify(String secret, Receiver.Request webhook, String body) {
        return Invocation.of(
                "verify",
                "--secret",
                secret,
                "--id",
                webhook.messageId(),
                "--timestamp",
                webhook.headers().get("webhook-timestamp"),
                "--signature",
                webhook.headers().get("webhook-signature"),
                body);
    }

    private String file(byte[] content) throws IOException {
        return "@" + Files.write(Files.createTempFile(folder, "payload", ".json"), content);
    }

    private Invocation send(String... rest) {
        return run(
                api,
                Stream.concat(Stream.of("send", TestTenant.idOf(app), "order.paid"), Stream.of(rest))
                        .toArray(String[]::new));
    }

    private static Invocation run(Api as, String... arguments) {
        return Invocation.of(Stream.concat(
                        Stream.of(arguments), Stream.of("--url", as.server().toString(), "--token", as.token()))
                .toArray(String[]::new));
    }
}

package dev.postrider.history.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.standardwebhooks.Webhook;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import dev.postrider.wire.signing.Signatures;
import dev.postrider.wire.signing.SigningKey;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class TestRequestTest extends ApiTest {
    private String endpoint;
    private String route;

    @BeforeEach
    void createEndpoint() {
        endpoint = tenant.endpoint(app, receiver);
        route = endpoint + "/test";
    }

    @Test
    void givesTheRequestAsItWasSentAndTheAnswer() throws Exception {
        api.put(endpoint + "/headers", "{'headers': {'Authorization': 'Bearer hidden', 'X-Team': 'payments'}}")
                .expect(204);
        api.patch(endpoint + "/delivery", "{'filter': 'false', 'paused': true}").expect(200);
        receiver.behaving((request, response) ->
                response.setStatusCode(418).putHeader("x-why", "tea").end("no coffee"));

        Api.Answer answer = api.post(route, "{'eventType': 'order.paid', 'payload': { 'n': 1.50 }}");

        JsonNode result = answer.expect(200);
        Receiver.Request sent = receiver.awaitFirst();
        new Webhook(tenant.secret(endpoint)).verify(sent.text(), sent.headerLists());
        assertThat(result.at("/request/body").asText()).isEqualTo(sent.text()).isEqualTo("{ \"n\": 1.50 }");
        assertThat(result.at("/request/headers").properties())
                .hasSize(10)
                .allMatch(header ->
                        header.getValue().asText().equals(sent.headers().get(header.getKey())));
        assertThat(result.at("/request/sensitive/0").asText()).isEqualTo("Authorization");
        assertThat(result.path("outcome").asText()).isEqualTo("failed");
        assertThat(result.at("/response/statusCode").asInt()).isEqualTo(418);
        assertThat(answer.text()).contains("no coffee", "[\"x-why\",\"tea\"]").doesNotContain("Bearer hidden");
        assertThat(api.list(app + "/msg")).isEmpty();
        assertThat(sql.number(
                        "select count(*) from postrider.audit_entry where tenant_id = ? and action = 'endpoint.test'",
                        tenant.id()))
                .isEqualTo(1);
    }

    @Test
    void aDryRunSignsAndSendsNothing() {
        SigningKey key = SigningKey.generateEd25519();
        String asymmetric = tenant.endpoint(app, receiver, "'secret': '" + key.stored() + "'");

        JsonNode result = api.post(asymmetric + "/test", "{'dryRun': true}").expect(200);

        JsonNode headers = result.at("/request/headers");
        assertThat(Signatures.verify(
                        key.shown(),
                        headers.path("webhook-id").asText(),
                        headers.path("webhook-timestamp").asLong(),
                        result.at("/request/body").asText().getBytes(UTF_8),
                        headers.path("webhook-signature").asText()))
                .isTrue();
        assertThat(result.path("outcome").asText()).isEqualTo("signed");
        assertThat(receiver.requests()).isEmpty();
    }

    @Test
    void saysWhyThereWasNoAnswer() {
        receiver.behaving((request, response) -> response.reset());
        assertThat(api.post(route, null).expect(200).path("failure").asText()).isEqualTo("connection_closed");

        transform("const handler = w => missing");
        assertThat(api.post(route, null).expect(200).path("error").asText()).contains("line 1: ReferenceError");

        transform("const handler = w => ({cancel: true})");
        assertThat(api.post(route, null).expect(200).path("outcome").asText()).isEqualTo("canceled");
    }

    @Test
    void signsNothingOfTheirOwnForThoseWhoMayNotSeeSecrets() {
        api.put(endpoint + "/legacy-signature", "{'secret': 's', 'preset': 'github'}")
                .expect(200);
        Api tester = tenant.portal(app, "{'capabilities': ['ViewBase', 'CreateAttempts']}");

        tester.post(route, "{'payload': {'forged': true}, 'dryRun': true}").expect(403);
        assertThat(tester.post(route, null).expect(200).at("/request/body").asText())
                .isEqualTo("{\"success\": true}");

        transform("const handler = w => ({payload: {forged: true}})");
        assertThat(tester.post(route, "{'dryRun': true}").text())
                .contains("signed")
                .doesNotContain("forged", "v1,", "sha256=");
    }

    @Test
    void anIdempotencyKeySendsOnce() {
        receiver.holding();
        Supplier<Api.Answer> call = () -> api.call("POST", route, "{}", Map.of("Idempotency-Key", "once"));
        CompletableFuture<Api.Answer> first = CompletableFuture.supplyAsync(call);
        receiver.awaitFirst();
        call.get().expectError(409, "conflict");
        receiver.release(204);
        JsonNode answer = first.join().expect(200);

        Api.Answer repeat = call.get();

        assertThat(repeat.expect(200)).isEqualTo(answer);
        assertThat(repeat.headers()).containsEntry("Idempotent-Replayed", "true");
        assertThat(receiver.requests()).hasSize(1);
    }

    @Test
    void aTenantHasOnlySoManyUnderWayAndTheyHoldNoTransaction() {
        receiver.holding();
        CompletableFuture<List<Api.Answer>> held = CompletableFuture.supplyAsync(
                () -> concurrently(TrialSlots.PER_CREDENTIAL, i -> api.post(route, null)));
        receiver.awaitRequests(TrialSlots.PER_CREDENTIAL);

        api.post(route, null).expectError(429, "rate_limited");
        TestTenant other = TestTenant.create(operator);
        other.api()
                .post(other.endpoint(other.app(), new Receiver()) + "/test", null)
                .expect(200);
        Eventually.holds(() -> assertThat(
                        sql.number(
                                "select count(*) from pg_stat_activity where datname = current_database() and state = 'idle in transaction'"))
                .isZero());

        receiver.release(200);
        assertThat(held.join())
                .allMatch(answer -> answer.expect(200).path("outcome").asText().equals("succeeded"));
        api.post(route, "{'dryRun': true}").expect(200);
    }

    private void transform(String code) {
        api.patch(endpoint + "/transformation", Map.of("enabled", true, "code", code))
                .expect(204);
    }
}

package dev.postrider.tenancy.audit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Dump;
import dev.postrider.testing.TestDatabase;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

@QuarkusTest
class AuditTest extends ApiTest {
    @Test
    void saysWhoChangedWhatReadASecretAndResent() {
        String endpoint = tenant.endpoint(app, receiver);
        String id = tenant.send(app);
        Api portal = tenant.portal(app, "{'sessionId': 'ann'}");
        api.call("PATCH", endpoint, "{'description': 'new'}", Map.of("Request-Id", "req-1"))
                .expect(200);
        api.patch(endpoint, "{'uid': 'ep_bad'}").expect(422);
        portal.get(endpoint + "/secret").expect(200);
        portal.post(app + "/msg/" + id + "/endpoint/" + TestTenant.idOf(endpoint) + "/resend", "")
                .expect(202);

        List<JsonNode> entries = api.list("/api/v1/audit-log");

        assertThat(entries)
                .extracting(entry -> entry.path("action").asText() + " by "
                        + entry.path("actor").path("name").asText())
                .containsExactly(
                        "message.resend by ann",
                        "endpoint.secret.read by ann",
                        "endpoint.update by tests",
                        "portal_token.create by tests",
                        "endpoint.create by tests",
                        "application.create by tests",
                        "key.create by operator",
                        "tenant.create by operator");
        assertThat(entries.get(2).path("details").toString()).isEqualTo("{\"changed\":[\"description\"]}");
        assertThat(entries.get(2).path("requestId").asText()).isEqualTo("req-1");
        assertThat(entries.get(2).path("targetId").asText()).isEqualTo(TestTenant.idOf(endpoint));
        assertThat(operator.list("/admin/v1/audit-log?tenant_id=" + tenant.id()))
                .isEqualTo(entries);
    }

    @Test
    void noSecretIsInTheDatabase() {
        String marker = UUID.randomUUID().toString().replace("-", "");
        Map<String, String> once = Map.of("Idempotency-Key", "k");
        String endpoint = app + "/endpoint/"
                + api.call(
                                "POST",
                                app + "/endpoint",
                                Map.of(
                                        "url",
                                        receiver.url().replace("://", "://ann:" + marker + "@"),
                                        "secret",
                                        "whsec_" + marker,
                                        "headers",
                                        Map.of("X-Token", marker)),
                                once)
                        .expect(201)
                        .path("id")
                        .asText();
        api.post(endpoint + "/secret/rotate", "").expect(204);
        JsonNode key = api.call("POST", "/api/v1/key", "{'name': 'k', 'requireSignature': true}", once)
                .expect(201);
        tenant.awaitAttempts(app, tenant.send(app), 1);

        assertThat(Dump.tablesWith(
                        sql,
                        marker,
                        tenant.secret(endpoint).substring("whsec_".length()),
                        api.token(),
                        key.path("token").asText(),
                        key.path("signingSecret").asText(),
                        tenant.portal(app, "{}").token(),
                        TestDatabase.ADMIN_TOKEN,
                        TestDatabase.ENCRYPTION_KEY))
                .isEmpty();
        assertThat(Dump.tablesWith(sql, key.path("id").asText()))
                .as("the search finds what is there")
                .contains("api_key");
    }
}

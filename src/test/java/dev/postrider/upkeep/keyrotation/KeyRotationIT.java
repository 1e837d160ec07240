package dev.postrider.upkeep.keyrotation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.settings.Setting;
import dev.postrider.testing.Api;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Seed;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestDatabase;
import dev.postrider.testing.TestPostgres;
import dev.postrider.testing.TestTenant;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KeyRotationIT {
    private static final String NEW_KEY =
            Base64.getEncoder().encodeToString("the key that replaces the first!".getBytes(UTF_8));

    @Test
    void theKeyIsRotatedAndTheWrongOneIsRefused() {
        try (TestPostgres postgres = new TestPostgres();
                ServerProcess server = new ServerProcess()
                        .withDatabase(postgres.url())
                        .withLoopbackReceivers()
                        .with(Setting.CORS_ORIGINS, "https://shop.example")
                        .start()) {
            Api operator = new Api(server.url(), TestDatabase.ADMIN_TOKEN);
            TestTenant tenant = TestTenant.create(operator);
            String app = tenant.app();
            Receiver receiver = new Receiver();
            String endpoint = tenant.endpoint(app, receiver, "'headers': {'X-Team': 'payments'}");
            String secret = tenant.secret(endpoint);
            String id = tenant.send(app);
            String attempt = app + "/msg/" + id + "/attempt/"
                    + tenant.awaitAttempts(app, id, 1).get(0).path("id").asText();
            String crowded = tenant.app();
            Seed.copies(
                    statement -> TestPostgres.execute(postgres.url(), statement),
                    tenant.endpoint(crowded, receiver),
                    2500);
            assertThat(operator.withToken(null)
                            .call("OPTIONS", app, null, Map.of("Origin", "https://shop.example"))
                            .headers())
                    .containsEntry("Access-Control-Allow-Origin", "https://shop.example");
            server.terminate().awaitExit();
            assertThat(server.output())
                    .doesNotContain(
                            secret, tenant.api().token(), TestDatabase.ADMIN_TOKEN, TestDatabase.ENCRYPTION_KEY);

            assertThat(server.with(Setting.ENCRYPTION_KEY, NEW_KEY).run("serve"))
                    .isNotZero();
            assertThat(server.stderr().lines())
                    .singleElement()
                    .asString()
                    .contains("POSTRIDER_ENCRYPTION_KEY is not the key");

            server.with(Setting.DECRYPTION_KEYS, TestDatabase.ENCRYPTION_KEY).start();
            TestPostgres.execute(postgres.url(), "update postrider.encryption_key set last_used_at = now()");
            operator.post("/admin/v1/encryption/reencrypt", "").expectError(409, "conflict");
            TestPostgres.execute(
                    postgres.url(), "update postrider.encryption_key set last_used_at = now() - interval '30 seconds'");
            JsonNode task = tenant.awaitTask(
                    operator.post("/admin/v1/encryption/reencrypt", "").expect(202));
            assertThat(task.path("data").toString())
                    .as("each endpoint's keys, one's headers, and one attempt's")
                    .isEqualTo("{\"valuesReencrypted\":2504}");
            server.terminate().awaitExit();

            server.with(Setting.DECRYPTION_KEYS, "").start();
            assertThat(tenant.secret(endpoint)).isEqualTo(secret);
            assertThat(tenant.api()
                            .get(attempt + "/headers")
                            .expect(200)
                            .path("sentHeaders")
                            .path("X-Team")
                            .asText())
                    .isEqualTo("payments");
            tenant.send(app);
            assertThat(receiver.awaitRequests(2).get(1).headers()).containsEntry("X-Team", "payments");
        }
    }
}

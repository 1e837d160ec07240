package dev.postrider.tenancy.credential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class ApiKeyTest extends ApiTest {
    private static final String MESSAGE = "{'eventType': 'a', 'payload': {}}";

    @ParameterizedTest
    @ValueSource(strings = {"live", "sandbox", "dev"})
    void aKeyShowsItsEnvironmentAndIsShownOnce(String environment) {
        String keys = "/admin/v1/tenant/"
                + operator.post("/admin/v1/tenant", Map.of("name", "t", "environment", environment))
                        .expect(201)
                        .path("id")
                        .asText()
                + "/key";

        String token =
                operator.post(keys, "{'name': 'k'}").expect(201).path("token").asText();

        assertThat(token).matches("pr_" + environment + "_\\w{40}");
        assertThat(operator.get(keys).text()).doesNotContain(token).contains(token.substring(token.length() - 4));
    }

    @Test
    void aKeyIsTakenAsBearerHeaderOrBasicPassword() {
        Api anonymous = api.withToken(null);
        String basic = Base64.getEncoder().encodeToString(("anyone:" + api.token()).getBytes(UTF_8));

        anonymous
                .call("GET", app, null, Map.of("Authorization", "bearer   " + api.token() + " "))
                .expect(200);
        anonymous.call("GET", app, null, Map.of("X-API-Key", api.token())).expect(200);
        anonymous
                .call("GET", app, null, Map.of("Authorization", "Basic " + basic))
                .expect(200);
        anonymous
                .call("GET", app, null, Map.of("Authorization", "Basic ???"))
                .expectError(401, "authentication_failed");
        anonymous.get(app).expectError(401, "authentication_failed");
        api.withToken(api.token() + "x").get(app).expectError(401, "authentication_failed");
    }

    @Test
    void revocationAppliesAtOnce() {
        String id = api.get("/api/v1/auth/whoami").expect(200).path("keyId").asText();

        operator.delete("/admin/v1/tenant/" + tenant.id() + "/key/" + id).expect(204);

        api.get(app).expectError(401, "authentication_failed");
    }

    @Test
    void aKeyExpiresAndNotesItsLastUse() {
        Api brief = tenant.key("'expiresAt': '" + clock.instant().plusSeconds(3600) + "'");
        assertThat(api.list("/api/v1/key").get(0).path("lastUsedAt").isNull()).isTrue();
        brief.get(app).expect(200);
        assertThat(api.list("/api/v1/key").get(0).path("lastUsedAt").isTextual())
                .isTrue();

        clock.advance(Duration.ofSeconds(3601));

        assertThat(brief.get(app).expectError(401, "authentication_failed")).contains("expired");
    }

    @Test
    void aReadKeySeesNoSecrets() {
        String endpoint = app + "/endpoint/"
                + api.post(
                                app + "/endpoint",
                                Map.of(
                                        "url",
                                        receiver.url().replace("://", "://ann:hunter2@"),
                                        "headers",
                                        Map.of("X-Custom", "hunter2")))
                        .expect(201)
                        .path("id")
                        .asText();
        String id = tenant.send(app);
        String attempt = app + "/msg/" + id + "/attempt/"
                + tenant.awaitAttempts(app, id, 1).get(0).path("id").asText();
        Api reader = tenant.key("'scopes': ['read']");

        for (String path : List.of(
                endpoint,
                app + "/endpoint",
                endpoint + "/headers",
                app + "/msg/" + id + "/endpoint",
                attempt + "/headers")) {
            assertThat(api.get(path).text()).as(path).contains("hunter2");
            assertThat(reader.get(path).expect(200).toString()).as(path).doesNotContain("hunter2");
        }
        reader.get(endpoint + "/secret").expectError(403, "insufficient access");
    }

    @Test
    void aKeyLimitedToOneApplicationSendsToItByIdOrUidAndListsOnlyIt() {
        api.patch(app, "{'uid': 'mine'}").expect(200);
        api.patch(tenant.app(), "{'uid': 'other'}").expect(200);
        Api limited = tenant.key("'appIds': ['mine']");

        limited.post(app + "/msg", MESSAGE).expect(202);
        limited.post("/api/v1/app/mine/msg", MESSAGE).expect(202);
        limited.post("/api/v1/app/other/msg", MESSAGE).expect(404);
        limited.post(
                        "/api/v1/app/new/msg",
                        "{'eventType': 'a', 'payload': {}, 'application': {'name': 'n', 'uid': 'new'}}")
                .expect(403);
        assertThat(limited.list("/api/v1/app", "uid")).containsExactly("mine");
    }

    @Test
    void noKeyCanMintOrTakeOverAStrongerOne() {
        String fullKey = "/api/v1/key/"
                + api.get("/api/v1/auth/whoami").json().path("keyId").asText();
        Instant expiry = clock.instant().plusSeconds(3600);
        Api weak = tenant.key(
                "'scopes': ['manage'], 'appIds': ['" + TestTenant.idOf(app) + "'], 'expiresAt': '" + expiry + "'");

        weak.post("/api/v1/key", "{'name': 'k', 'scopes': ['send']}").expect(403);
        weak.post("/api/v1/key", Map.of("name", "k", "expiresAt", expiry.plusSeconds(1)))
                .expect(403);
        weak.post("/api/v1/key", Map.of("name", "k", "appIds", List.of(TestTenant.idOf(tenant.app()))))
                .expectInvalid("body.appIds.0");
        weak.post(fullKey + "/rotate", "").expect(404);
        weak.delete(fullKey).expect(404);

        JsonNode child = weak.post("/api/v1/key", "{'name': 'child', 'scopes': ['read']}")
                .expect(201);
        assertThat(child.path("appIds").get(0).asText()).isEqualTo(TestTenant.idOf(app));
        assertThat(Instant.parse(child.path("expiresAt").asText())).isEqualTo(expiry);
        assertThat(weak.list("/api/v1/key", "name")).containsExactly("child", "another");
    }

    @Test
    void aRotatedKeyWorksUntilItsGraceEnds() {
        String id = api.get("/api/v1/auth/whoami").json().path("keyId").asText();

        Api next = api.withToken(api.post("/api/v1/key/" + id + "/rotate", "{'gracePeriodSeconds': 60}")
                .expect(201)
                .path("token")
                .asText());

        api.get(app).expect(200);
        clock.advance(Duration.ofSeconds(61));
        api.get(app).expect(401);
        next.post(app + "/msg", MESSAGE).expect(202);
    }

    @Test
    void aKeyCanRequireSignedRequests() throws Exception {
        JsonNode key = operator.post(
                        "/admin/v1/tenant/" + tenant.id() + "/key", "{'name': 'k', 'requireSignature': true}")
                .expect(201);
        Api signer = api.withToken(key.path("token").asText());
        String secret = key.path("signingSecret").asText();
        String path = app + "/msg?with_content=false";
        Instant now = clock.instant();

        signer.call("POST", path, MESSAGE, signed(secret, now.minusSeconds(240), "POST", path, MESSAGE))
                .expect(202);
        signer.call("GET", app, null, signed(secret, now, "GET", app, "")).expect(200);
        signer.post(path, MESSAGE).expectError(401, "signature_missing");
        signer.call("POST", path, MESSAGE, signed(secret, now.minusSeconds(360), "POST", path, MESSAGE))
                .expectError(401, "timestamp_stale");
        signer.call("POST", path, MESSAGE, signed(secret, now.plusSeconds(360), "POST", path, MESSAGE))
                .expectError(401, "timestamp_stale");
        signer.call("POST", path, MESSAGE, signed(secret, now, "POST", app + "/msg", MESSAGE))
                .expectError(401, "signature_invalid");
        signer.call("POST", path, MESSAGE + " ", signed(secret, now, "POST", path, MESSAGE))
                .expectError(401, "signature_invalid");
        signer.call("DELETE", app, null, signed(secret, now, "GET", app, "")).expectError(401, "signature_invalid");
        signer.call("GET", app, null, Map.of("Timestamp", "soon", "Signature", "x"))
                .expectError(401, "timestamp_invalid");
        String unsigned = "{'name': 'k', 'requireSignature': false}";
        signer.call("POST", "/api/v1/key", unsigned, signed(secret, now, "POST", "/api/v1/key", unsigned))
                .expect(403);
    }

    @Test
    void aSuspendedTenantIsRefusedButItsAcceptedMessagesStillGo() {
        tenant.endpoint(app, receiver.answering(500, 200));
        Api portal = tenant.portal(app, "{}");
        tenant.awaitAttempts(app, tenant.send(app), 1);

        operator.patch("/admin/v1/tenant/" + tenant.id(), "{'suspended': true}").expect(200);
        clock.advance(Duration.ofSeconds(6));

        api.post(app + "/msg", MESSAGE).expectError(403, "tenant_suspended");
        portal.get(app).expectError(403, "tenant_suspended");
        receiver.awaitRequests(2);
        operator.patch("/admin/v1/tenant/" + tenant.id(), "{'suspended': false}")
                .expect(200);
        api.get(app).expect(200);
    }

    private static Map<String, String> signed(String secret, Instant time, String method, String path, String body)
            throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
        mac.update((time + "\n" + method + "\n" + path + "\n").getBytes(UTF_8));
        return Map.of(
                "Timestamp",
                time.toString(),
                "Signature",
                Base64.getEncoder().encodeToString(mac.doFinal(Api.bytes(body))));
    }
}

package dev.postrider.tenancy.credential;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class PortalTokenTest extends ApiTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            "{}"                                                          | 200 | 204 | 200 | 202
            "{'readOnly': true}"                                          | 403 | 403 | 403 | 403
            "{'capabilities': ['ViewBase']}"                              | 403 | 403 | 403 | 403
            "{'capabilities': ['ViewBase', 'ViewEndpointSecret']}"        | 200 | 403 | 403 | 403
            "{'capabilities': ['ViewBase', 'ManageEndpointSecret']}"      | 200 | 204 | 403 | 403
            "{'capabilities': ['ViewBase', 'ManageEndpoint']}"            | 200 | 204 | 200 | 403
            "{'capabilities': ['ViewBase', 'CreateAttempts']}"            | 403 | 403 | 403 | 202
            "{'capabilities': ['ViewBase', 'ManageEndpoint'], 'readOnly': true}" | 403 | 403 | 403 | 403
            """)
    void capabilitiesAreEnforced(String access, int readSecret, int rotate, int edit, int recover) {
        String endpoint = tenant.endpoint(app, receiver);
        Api portal = tenant.portal(app, access);

        portal.get(endpoint).expect(200);
        portal.get(endpoint + "/secret").expect(readSecret);
        portal.post(endpoint + "/secret/rotate", "{}").expect(rotate);
        portal.patch(endpoint, "{'description': 'x'}").expect(edit);
        portal.post(endpoint + "/recover", "{'since': '2020-01-01'}").expect(recover);
    }

    @Test
    void viewBaseIsRequired() {
        api.post("/api/v1/auth/app-portal-access/" + TestTenant.idOf(app), "{'capabilities': ['ManageEndpoint']}")
                .expectInvalid("body.capabilities");
    }

    @Test
    void aTokenEndsAtItsExpiryByLogoutOrByExpireAll() {
        Api brief = tenant.portal(app, "{'expiry': 3600}");
        Api leaving = tenant.portal(app, "{}");
        Api named = tenant.portal(app, "{'sessionId': 'ann'}");
        Api last = tenant.portal(app, "{'sessionId': 'bo'}");
        String expireAll = "/api/v1/auth/app/" + TestTenant.idOf(app) + "/expire-all";
        assertThat(named.get("/api/v1/auth/whoami")
                        .expect(200)
                        .path("sessionId")
                        .asText())
                .isEqualTo("ann");

        leaving.post("/api/v1/auth/logout", "").expect(204);
        leaving.get(app).expect(401);
        api.post(expireAll, "{'sessionIds': ['ann\u200b']}").expect(204);
        named.get(app).expect(401);
        brief.get(app).expect(200);
        clock.advance(Duration.ofSeconds(3601));
        brief.get(app).expect(401);
        api.post(expireAll, "{'expiry': 60}").expect(204);
        last.get(app).expect(200);
        clock.advance(Duration.ofSeconds(61));
        last.get(app).expect(401);
    }

    @Test
    void aTokenSeesOnlyTheEventTypesOfItsFlags() {
        tenant.eventType("plain");
        api.post("/api/v1/event-type", "{'name': 'beta', 'description': '', 'featureFlags': ['beta', 'staff']}")
                .expect(201);
        Api outsider = tenant.portal(app, "{}");

        assertThat(outsider.list("/api/v1/event-type", "name")).containsExactly("plain");
        outsider.get("/api/v1/event-type/beta").expect(404);
        outsider.post(app + "/endpoint", Map.of("url", receiver.url(), "eventTypes", List.of("beta")))
                .expectInvalid("body.eventTypes.0");
        assertThat(tenant.portal(app, "{'featureFlags': ['staff']}").list("/api/v1/event-type", "name"))
                .containsExactly("beta", "plain");
    }

    @Test
    void theLinkKeepsTheTokenOutOfPathAndQuery() {
        JsonNode access = api.post(
                        "/api/v1/auth/app-portal-access/new", "{'application': {'name': 'New', 'uid': 'new'}}")
                .expect(200);

        URI link = URI.create(access.path("url").asText());
        assertThat(link.getFragment()).contains(access.path("token").asText());
        assertThat(link.getQuery()).isNull();
        api.withToken(access.path("token").asText()).get("/api/v1/app/new").expect(200);
    }
}

package dev.postrider.base.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.portal.Visitor;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Statements;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Clients and servers take "." and ".." out of a path, so a thing of that name could never be fetched by it. */
@QuarkusTest
class PathNamesTest extends ApiTest {
    @ParameterizedTest
    @ValueSource(strings = {".", ".."})
    void noNameThatGoesIntoAPathMayBeADotSegment(String dots) {
        String endpoint = tenant.endpoint(app, receiver);
        Map<String, String> uid = Map.of("uid", dots, "name", "Shop", "url", receiver.url(), "type", "pollingEndpoint");
        Map<String, Object> message = Map.of("eventType", "a", "payload", Map.of(), "eventId", dots);
        Map<String, String> type = Map.of("name", dots, "description", "");
        Map<String, Object> spec = Map.of("webhooks", Map.of(dots, Map.of("post", Map.of())));

        assertThat(List.of(
                        api.post("/api/v1/app", uid).expectInvalid("body.uid"),
                        api.post("/api/v1/app?get_if_exists=true", uid).expectInvalid("body.uid"),
                        api.put(app, uid).expectInvalid("body.uid"),
                        api.post(app + "/endpoint", uid).expectInvalid("body.uid"),
                        api.patch(endpoint, uid).expectInvalid("body.uid"),
                        api.post(app + "/destination", uid).expectInvalid("body.uid"),
                        api.post("/api/v1/operational-webhook/endpoint", uid).expectInvalid("body.uid"),
                        api.post(app + "/msg", message).expectInvalid("body.eventId"),
                        api.post("/api/v1/msg/broadcast", message).expectInvalid("body.eventId"),
                        api.post("/api/v1/event-type", type).expectInvalid("body.name"),
                        api.post("/api/v1/environment/import", Map.of("eventTypes", List.of(type)))
                                .expectInvalid("body.eventTypes.0.name"),
                        api.post("/api/v1/event-type/import/openapi", Map.of("spec", spec))
                                .expectInvalid("body.spec.webhooks." + dots + ".name"),
                        api.post("/api/v1/event-type/import/openapi", Map.of("spec", spec, "dryRun", true))
                                .expectInvalid("body.spec.webhooks." + dots + ".name")))
                .containsOnly("must not be . or .., which cannot stand in a path");
    }

    @ParameterizedTest
    @ValueSource(strings = {".", ".."})
    void norAnEventIdFromSql(String dots) throws SQLException {
        try (Connection connection = settings.database().withoutSocketTimeout().getConnection()) {
            assertThat(Statements.refusal(
                            "22023",
                            connection,
                            "select postrider.send(?, ?, 'a', '{}', event_id => ?)",
                            tenant.id(),
                            TestTenant.idOf(app),
                            dots))
                    .contains("event_id must not be . or ..");
        }
    }

    /** The API takes a plan's name from the path, but the portal from a form. */
    @ParameterizedTest
    @ValueSource(strings = {".", ".."})
    void norAPlan(String dots) {
        assertThat(new Visitor(operator).complaints("operator/plans", "plan_name", dots))
                .hasEntrySatisfying(
                        "plan_name", complaint -> assertThat(complaint).contains("not be . or .."));
    }

    /** A matrix parameter gets such a name past whatever tidies the path. */
    @ParameterizedTest
    @ValueSource(strings = {".", ".."})
    void norAConsumer(String dots) {
        api.post(app + "/destination", "{'type': 'pollingEndpoint', 'uid': 'p'}")
                .expect(201);

        assertThat(api.get(app + "/poller/p/consumer/" + dots + ";a=b").expectInvalid("path.consumer_id"))
                .isEqualTo(Rules.DOT_SEGMENT_MESSAGE);
    }

    @Test
    void otherNamesWithDotsCanBeFetched() {
        for (String name : List.of("...", ".a", "a..", "..a")) {
            tenant.eventType(name);
            assertThat(api.get("/api/v1/event-type/" + name)
                            .expect(200)
                            .path("name")
                            .asText())
                    .isEqualTo(name);
        }
    }

    @Test
    void whatAnEarlierReleaseNamedSoCanStillBeChanged() {
        String endpoint = tenant.endpoint(app, receiver);
        tenant.eventType("old");
        sql.execute("update postrider.application set uid = '..' where id = ?", TestTenant.idOf(app));
        sql.execute("update postrider.endpoint set uid = '..' where id = ?", TestTenant.idOf(endpoint));
        sql.execute("update postrider.event_type set name = '..' where tenant_id = ?", tenant.id());

        assertThat(api.patch(app, "{'name': 'New'}").expect(200).path("uid").asText())
                .isEqualTo("..");
        assertThat(api.patch(endpoint, "{'description': 'New'}")
                        .expect(200)
                        .path("uid")
                        .asText())
                .isEqualTo("..");
        api.post(
                        "/api/v1/environment/import",
                        api.post("/api/v1/environment/export", "").expect(200))
                .expect(204);
    }
}

package dev.postrider.eventtype;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class EventTypeTest extends ApiTest {
    private static final String TYPES = "/api/v1/event-type";
    private static final String FULL =
            "{'name': 'a', 'description': 'A', 'deprecated': true, 'groupName': 'g', 'featureFlag': 'f', 'schemas': {'1': {'type': 'object', 'title': 'T'}}}";

    @Test
    void deleteArchivesAndPostRevives() {
        api.post(TYPES, FULL).expect(201);
        api.post(TYPES, FULL).expectError(409, "event_type_exists");

        api.delete(TYPES + "/a").expect(204);

        assertThat(api.list(TYPES)).isEmpty();
        assertThat(api.list(TYPES + "?include_archived=true", "archived")).containsExactly("true");
        assertThat(api.get(TYPES + "/a").expect(200).path("archived").asBoolean())
                .isTrue();
        JsonNode revived =
                api.post(TYPES, "{'name': 'a', 'description': 'Again'}").expect(201);
        assertThat(List.of(revived.get("archived"), revived.get("schemas"))).hasToString("[false, null]");
        api.delete(TYPES + "/a?expunge=true").expect(204);
        api.get(TYPES + "/a").expectError(404, "not_found");
    }

    @Test
    void putResetsAndPatchKeeps() {
        api.put(TYPES + "/b", FULL).expect(201);

        JsonNode patched = api.patch(TYPES + "/b", "{'description': 'B'}").expect(200);
        assertThat(Stream.of("name", "deprecated", "groupName", "featureFlag", "featureFlags")
                        .map(patched::get)
                        .toList())
                .hasToString("[\"b\", true, \"g\", \"f\", [\"f\"]]");
        assertThat(patched.get("schemas")).hasToString("{\"1\":{\"type\":\"object\",\"title\":\"T\"}}");
        JsonNode cleared = api.patch(TYPES + "/b", "{'featureFlag': null, 'schemas': null}")
                .expect(200);
        assertThat(List.of(cleared.get("featureFlags"), cleared.get("schemas"))).hasToString("[null, null]");
        api.patch(TYPES + "/b", "{'description': null}").expectInvalid("body.description");
        api.patch(TYPES + "/b", "{'archived': null}").expectInvalid("body.archived");
        assertThat(api.put(TYPES + "/b", "{'description': ''}")
                        .expect(200)
                        .get("groupName")
                        .isNull())
                .isTrue();
        api.put(TYPES + "/b!", FULL).expectInvalid("path.event_type_name");
    }

    @Test
    void listsSchemasOnlyWhenAskedAndHidesFlaggedTypesFromThePortal() {
        api.post(TYPES, FULL).expect(201);
        tenant.eventType("b");

        assertThat(api.list(TYPES).get(0).get("schemas").isNull()).isTrue();
        assertThat(api.list(TYPES + "?with_content=true").get(0).get("schemas").has("1"))
                .isTrue();
        Api plain = tenant.portal(app, "{}");
        assertThat(plain.list(TYPES, "name")).containsExactly("b");
        plain.get(TYPES + "/a/retry-schedule").expectError(404, "not_found");
        assertThat(tenant.portal(app, "{'featureFlags': ['f']}").list(TYPES, "name"))
                .containsExactly("a", "b");
    }

    @Test
    void schemasMustBeDraft7AndOfBoundedSize() {
        api.post(TYPES, FULL.replace("'object'", "'thing'")).expectInvalid("body.schemas.1.type");
        api.post(TYPES, "{'name': 'a', 'description': '', 'schemas': {'2': 5}}").expectInvalid("body.schemas.2");
        api.post(TYPES, FULL.replace("'T'", "'" + "x".repeat(256 << 10) + "'")).expectInvalid("body.schemas");
        assertThat(api.list(TYPES)).isEmpty();
    }

    @Test
    void aPageOfLargeTypesEndsEarly() {
        IntStream.range(10, 20)
                .forEach(i -> api.put(TYPES + "/t" + i, FULL.replace("'T'", "'" + "x".repeat(250_000) + "'"))
                        .expect(201));

        JsonNode page = api.get(TYPES + "?with_content=true").expect(200);

        assertThat(api.list(TYPES)).as("without their schemas").hasSize(10);
        assertThat(page.path("data")).hasSize(9);
        assertThat(page.path("done").asBoolean()).isFalse();
        assertThat(api.list(TYPES + "?iterator=" + page.path("iterator").asText(), "name"))
                .containsExactly("t19");
    }

    @Test
    void anImportDoesNotReplaceEndlesslyManyTypes() {
        tenant.eventType("a");
        sql.execute("""
                insert into postrider.event_type (id, tenant_id, name, description, archived, deprecated, validate_payloads, created_at, updated_at)
                select id || n, tenant_id, name || n, '', false, false, false, created_at, updated_at
                from postrider.event_type, generate_series(1, 10000) n where tenant_id = ?""", tenant.id());

        Api.Answer answer = api.post(
                TYPES + "/import/openapi",
                "{'replaceAll': true, 'dryRun': true, 'spec': {'webhooks': {'a': {'post': {}}}}}");

        sql.execute("delete from postrider.event_type where tenant_id = ?", tenant.id());
        assertThat(answer.expectError(400, "limit_reached")).contains("10000");
    }

    @Test
    void itsRetryScheduleSurvivesAPutAndGovernsRetries() {
        tenant.eventType("order.paid");
        String path = TYPES + "/order.paid/retry-schedule";
        String schedule = "{\"retrySchedule\":[{\"secs\":600,\"nanos\":500000000}]}";
        assertThat(api.get(path).expect(200)).isEmpty();
        api.put(path, schedule).expect(200);
        api.put(TYPES + "/order.paid", "{'description': ''}").expect(200);
        assertThat(api.get(path).text()).isEqualTo(schedule);
        String endpoint = tenant.endpoint(app, receiver.answering(500));
        Instant sent = clock.instant();
        String id = tenant.send(app);

        tenant.awaitAttempts(app, id, 1);
        Instant due =
                Instant.parse(tenant.delivery(endpoint, id).path("nextAttempt").asText());
        assertThat(due).isAfter(sent.plusSeconds(600));
        clock.advanceTo(due);

        tenant.awaitDelivery(endpoint, id, "fail");
        assertThat(receiver.requests()).hasSize(2);
        assertThat(api.put(path, "{'retrySchedule': null}").expect(200)).isEmpty();
    }

    @Test
    void aRetryScheduleHasAtMost30GapsOfAtMost7Days() {
        tenant.eventType("a");
        String path = TYPES + "/a/retry-schedule";

        api.put(path, Map.of("retrySchedule", Collections.nCopies(30, Map.of("secs", 604_800))))
                .expect(200);
        api.put(path, Map.of("retrySchedule", Collections.nCopies(31, Map.of("secs", 1))))
                .expectInvalid("body.retrySchedule");
        api.put(path, "{'retrySchedule': [{'secs': 1}, {'secs': 604801}]}").expectInvalid("body.retrySchedule.1.secs");
        api.put(path, "{'retrySchedule': [{'secs': 604800, 'nanos': 1}]}").expectInvalid("body.retrySchedule.0");
        assertThat(api.put(path, "{'retrySchedule': []}").text()).isEqualTo("{\"retrySchedule\":[]}");
    }
}

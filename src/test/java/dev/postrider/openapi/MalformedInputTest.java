package dev.postrider.openapi;

import static java.net.http.HttpRequest.BodyPublishers.ofByteArray;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.json.Json;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Routes;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Spoils one part at a time of a valid request to every route. Try others with -Dseed=N -DvaluesPerPart=N. */
@QuarkusTest
class MalformedInputTest extends ApiTest {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int VALUES_PER_PART = Integer.getInteger("valuesPerPart", 2);

    /** As JSON. None is a URL that names a host. */
    private static final List<String> TEXTS = List.of(
            "\"\"",
            "\" \"",
            "\"\\u0000\"",
            "\"a\\ud800\"",
            "\"\\ud83d\\ude00\"",
            "\"a\\r\\nX: y\"",
            "\"a,b\"",
            "\"-\"",
            "\"~\"",
            "\"..\"",
            "\"%\"",
            "\"'; --\"",
            "\"\\\\\"",
            "\"{}\"",
            "\"${x}\"",
            "\"*\"",
            "\"app_\"",
            "\"ep_x\"",
            "\"msg_x\"",
            "\"whsec_\"",
            "\"whsk_AAAA\"",
            "\"http://\"",
            "\"https://[\"",
            "\"0000-01-01T00:00:00+18:00\"",
            "\"9999-12-31T23:59:59.999999999-18:00\"",
            "\"2026-02-30\"",
            "\"" + "x".repeat(257) + "\"",
            "\"" + "é".repeat(1200) + "\"");

    private static final List<String> NUMBERS = List.of(
            "0",
            "-1",
            "1.5",
            "65536",
            "2147483647",
            "2147483648",
            "-9223372036854775808",
            "1e999999999",
            "1e9999999999",
            "9".repeat(1001));
    private static final List<String> OTHERS = List.of(
            "null",
            "true",
            "[]",
            "{}",
            "[null]",
            "[[]]",
            "{\"\": null}",
            "{\"\\u0000\": \"\\ud800\"}",
            "{\"a\": 1e999999999}",
            "[".repeat(127) + "]".repeat(127),
            "{\"a\":".repeat(127) + "1" + "}".repeat(127),
            "\"" + "x".repeat(70_000) + "\"");
    private static final List<String> BODIES = List.of(
            "", " ", "null", "[]", "1", "\"a\"", "{", "{}", "{}{}", "{\"a\":}", "a=b", "\u0000", "[".repeat(5000));
    private static final List<String> IN_URLS = List.of(
            "%00", "%ff", "%c0%80", "%ed%a0%80", "%2F", "a;b", "-app_" + "z".repeat(27), "-msg_" + "z".repeat(27));

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final List<String> faults = new ArrayList<>();
    private final Map<Integer, Integer> statuses = new TreeMap<>();
    private Random random;
    private Routes routes;
    private Routes.Fixture fixture;

    @Test
    void isNeverAnsweredWith5xxAndAlwaysWithAJsonError() {
        routes = Routes.of(api);
        fixture = Routes.Fixture.create(tenant, receiver);
        List<String> tenants = new ArrayList<>(List.of(tenant.id()));
        for (Routes.Route route : routes.all()) {
            // Per route, so that adding one does not change what the others get.
            random = new Random(SEED * 31 + route.operationId().hashCode());
            spoilParameters(route);
            spoilBody(route);
            if (!route.method().equals("GET") && !fixtureIsIntact()) {
                tenant = TestTenant.create(operator);
                api = tenant.api();
                tenants.add(tenant.id());
                fixture = Routes.Fixture.create(tenant, receiver);
            }
        }

        assertThat(faults).as("with the seed %d", SEED).isEmpty();
        assertThat(statuses.get(422))
                .as("requests that got as far as validation, of %s", statuses)
                .isGreaterThan(statuses.get(404));
        assertThat(statuses).doesNotContainKey(429);
        Eventually.holds(() -> assertThat(sql.list(
                        "select type from postrider.task where tenant_id = any(?) and (status = 'running' or failed_steps > 0)",
                        row -> row.text("type"),
                        tenants))
                .as("tasks that stumble over what was accepted")
                .isEmpty());
    }

    private void spoilParameters(Routes.Route route) {
        String path = routes.path(route, fixture);
        String body = Objects.toString(routes.body(route, fixture), "");
        for (JsonNode parameter : route.parameters("path")) {
            String name = parameter.path("name").asText();
            for (int i = 0; i < Math.max(1, VALUES_PER_PART / 2); i++) {
                String value = inUrl(parameter.path("schema"));
                send(route, routes.path(route, fixture.with(name, value).with("operational_" + name, value)), body);
            }
        }
        for (JsonNode parameter : route.parameters("query")) {
            for (int i = 0; i < VALUES_PER_PART; i++) {
                send(
                        route,
                        path + (path.contains("?") ? "&" : "?")
                                + parameter.path("name").asText() + "=" + inUrl(parameter.path("schema")),
                        body);
            }
        }
    }

    private void spoilBody(Routes.Route route) {
        if (route.bodySchema().isMissingNode()) {
            return;
        }
        String path = routes.path(route, fixture);
        for (int i = 0; i < VALUES_PER_PART; i++) {
            send(route, path, any(BODIES));
            routes.resolve(route.bodySchema())
                    .path("properties")
                    .forEachEntry((field, schema) -> send(route, path, withSpoiled(route.bodySchema(), field)));
        }
    }

    private String withSpoiled(JsonNode object, String field) {
        ObjectNode valid = (ObjectNode) routes.example(object, fixture);
        return valid.put(field, "SPOILED")
                .toString()
                .replace(
                        "\"SPOILED\"",
                        spoiled(routes.resolve(object).path("properties").path(field)));
    }

    /** Mostly of the right type, which gets further. */
    private String spoiled(JsonNode reference) {
        JsonNode schema = routes.resolve(reference);
        if (random.nextInt(4) == 0) {
            return any(any(List.of(TEXTS, NUMBERS, OTHERS, OTHERS)));
        }
        List<String> fields = schema.path("properties")
                .propertyStream()
                .map(Map.Entry::getKey)
                .toList();
        return switch (Routes.typeOf(schema)) {
            case "string" -> any(TEXTS);
            case "integer", "number" -> any(NUMBERS);
            case "array" -> "[" + spoiled(schema.path("items")) + "]";
            case "object" ->
                fields.isEmpty()
                        ? "{" + any(List.of("\"1\"", any(TEXTS))) + ":" + spoiled(schema.path("additionalProperties"))
                                + "}"
                        : withSpoiled(schema, any(fields));
            default -> any(OTHERS);
        };
    }

    private String inUrl(JsonNode schema) {
        if (random.nextInt(4) == 0) {
            return any(IN_URLS);
        }
        String value = Routes.typeOf(routes.resolve(schema)).equals("integer")
                ? any(NUMBERS)
                : Json.tree(any(TEXTS)).asText();
        return URLEncoder.encode(value, UTF_8);
    }

    private void send(Routes.Route route, String path, String body) {
        HttpResponse<String> answer = http.sendAsync(
                        HttpRequest.newBuilder(URI.create(api.server() + path))
                                .method(route.method(), ofByteArray(body.getBytes(UTF_8)))
                                .header("Authorization", "Bearer " + (route.isForOperator() ? operator : api).token())
                                .header("Idempotency-Key", UUID.randomUUID().toString())
                                .timeout(Duration.ofSeconds(30))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .join();
        statuses.merge(answer.statusCode(), 1, Integer::sum);
        if (answer.statusCode() >= 300 && !isJsonError(answer)) {
            faults.add("%s %.200s %.300s gave %d %.100s"
                    .formatted(route.method(), path, body, answer.statusCode(), answer.body()));
        }
    }

    private static boolean isJsonError(HttpResponse<String> answer) {
        if (answer.statusCode() / 100 != 4
                || !answer.headers().firstValue("Content-Type").orElse("").startsWith("application/json")) {
            return false;
        }
        JsonNode error = Json.tree(answer.body());
        return answer.statusCode() == 422
                ? error.at("/detail/0/loc/0").isTextual()
                        && error.at("/detail/0/msg").isTextual()
                : error.path("code").isTextual() && error.path("detail").isTextual();
    }

    /** A spoiled request can be valid all the same, and delete, disable or suspend what the next route needs. */
    private boolean fixtureIsIntact() {
        Map<String, String> ids = fixture.ids();
        return sql.anyRow("""
                select from postrider.endpoint e, postrider.endpoint o, postrider.tenant t, postrider.event_type y
                where e.id = ? and e.deleted_at is null and e.disabled_at is null and o.id = ? and o.deleted_at is null
                  and t.id = e.tenant_id and not t.suspended and t.plan is null and y.tenant_id = t.id and y.name = ?
                  and not exists (select from postrider.api_key k where k.tenant_id = t.id and coalesce(k.revoked_at, k.expires_at) is not null)""", ids.get("endpoint_id"), ids.get("operational_endpoint_id"), ids.get("event_type_name"));
    }

    private <T> T any(List<T> values) {
        return values.get(random.nextInt(values.size()));
    }
}

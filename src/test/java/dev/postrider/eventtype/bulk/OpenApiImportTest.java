package dev.postrider.eventtype.bulk;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class OpenApiImportTest extends ApiTest {
    private static final String TYPES = "/api/v1/event-type";
    private static final String IMPORT = TYPES + "/import/openapi";
    private static final String SPEC = """
            openapi: 3.0.3
            x-shared: &shared
              x-svix-group-name: orders
              deprecated: true
            x-webhooks:
              order.paid:
                post:
                  <<: *shared
                  description: Paid in full
                  x-svix-feature-flags: [beta]
                  requestBody: {$ref: '#/components/requestBodies/Order'}
              /hooks/ping:
                post: {operationId: ping, summary: A ping}
            components:
              requestBodies:
                Order:
                  content:
                    application/json:
                      schema: {$ref: '#/components/schemas/Order'}
                      example: {total: 1.50, country: NO, day: 2026-01-31}
              schemas:
                Unused: {type: string}
                Order:
                  type: object
                  properties:
                    total: {type: number, minimum: 0, exclusiveMinimum: true}
                    note: {type: string, nullable: true}
                    parent: {$ref: '#/components/schemas/Order'}
            """;

    @Test
    void readsYamlWithAliasesAndReferences() {
        assertThat(importing(SPEC).expect(200).at("/data/modified")).hasToString("[\"order.paid\",\"ping\"]");

        JsonNode paid = api.get(TYPES + "/order.paid").expect(200);
        assertThat(Stream.of("description", "groupName", "deprecated", "featureFlag")
                        .map(field -> paid.get(field).asText()))
                .containsExactly("Paid in full", "orders", "true", "beta");
        assertThat(paid.at("/schemas/1/examples"))
                .hasToString("[{\"total\":1.50,\"country\":\"NO\",\"day\":\"2026-01-31\"}]");
        assertThat(paid.at("/schemas/1/definitions").properties())
                .extracting(Map.Entry::getKey)
                .containsExactly("Order");
        assertThat(api.get(TYPES + "/ping").json().path("description").asText()).isEqualTo("A ping");
    }

    @Test
    void aNameInBothSectionsIsImportedOnce() {
        String both = """
                x-webhooks: {a: {post: {summary: Old}}, /b: {post: {operationId: b}}, c: {post: {}}}
                webhooks: {a: {post: {summary: New}}, "b\u200b": {post: {}}}
                """;

        assertThat(importing(both).expect(200).at("/data/modified")).hasToString("[\"a\",\"b\",\"c\"]");
        assertThat(api.get(TYPES + "/a").json().path("description").asText()).isEqualTo("New");
        assertThat(importing("webhooks: {a: {post: {}}, /a: {post: {operationId: a}}}")
                        .expectInvalid("body.specRaw.webhooks./a"))
                .contains("same name");
    }

    @Test
    void theImportedSchemaMeansWhatTheDocumentMeant() {
        importing(SPEC).expect(200);
        api.put(TYPES + "/order.paid/validation", "{'enabled': true}").expect(200);

        tenant.send(app, "{'eventType': 'order.paid', 'payload': {'note': null, 'parent': {'parent': {'total': 1}}}}");
        api.post(app + "/msg", "{'eventType': 'order.paid', 'payload': {'parent': {'parent': {'total': 0}}}}")
                .expectInvalid("body.payload.parent.parent.total");
    }

    @Test
    void readsTextAsEditorsSaveIt() {
        for (String text : List.of(
                "\uFEFF" + SPEC.replace("\n", "\r\n"),
                "---\n" + SPEC,
                "\uFEFF{\n\t\"webhooks\": {\"order.paid\": {\"post\": {}}}}")) {
            assertThat(importing(text).expect(200).at("/data/modified/0").asText())
                    .isEqualTo("order.paid");
        }
    }

    @Test
    void aDryRunWritesNothingAndReplaceAllArchivesTheRest() {
        tenant.eventType("old");

        JsonNode plan = api.post(IMPORT, Map.of("specRaw", SPEC, "dryRun", true, "replaceAll", true))
                .expect(200)
                .path("data");

        assertThat(plan.path("to_modify").findValuesAsText("name")).containsExactly("order.paid", "ping");
        assertThat(plan.path("archived")).hasToString("[\"old\"]");
        assertThat(api.list(TYPES, "name")).containsExactly("old");
        api.post(IMPORT, Map.of("specRaw", SPEC, "replaceAll", true)).expect(200);
        assertThat(api.list(TYPES, "name")).containsExactly("order.paid", "ping");
    }

    @Test
    void revivesATypeAndKeepsWhatTheDocumentDoesNotSpeakOf() {
        api.put(
                        TYPES + "/ping",
                        "{'description': '', 'archived': true, 'featureFlags': ['secret'], 'schemas': {'2': {}}}")
                .expect(201);

        importing(SPEC).expect(200);

        JsonNode ping = api.get(TYPES + "/ping").json();
        assertThat(Stream.of("archived", "featureFlags", "schemas")
                        .map(ping::get)
                        .toList())
                .hasToString("[false, [\"secret\"], {\"2\":{}}]");
    }

    @Test
    void aFaultAnywhereIsPointedToAndNothingIsWritten() {
        importing(SPEC.replace("type: number", "type: numeral"))
                .expectInvalid("body.specRaw.components.schemas.Order.properties.total.type");
        importing(SPEC.replace("operationId: ping", "operationId: a ping"))
                .expectInvalid("body.specRaw.x-webhooks./hooks/ping.name");
        importing(SPEC.replace("#/components/requestBodies/Order", receiver.url()))
                .expectInvalid("body.specRaw.x-webhooks.order.paid.post.requestBody.$ref");
        importing("webhooks: {a: {$ref: '#/webhooks/b'}, b: {$ref: '#/webhooks/a'}}")
                .expectInvalid("body.specRaw.webhooks.a.$ref");
        assertThat(importing("a: b\n c: [").expectInvalid("body.specRaw")).contains("line 2");
        assertThat(importing("openapi: 3.1.0").expectInvalid("body.specRaw")).contains("webhooks");
        api.post(IMPORT, "{}").expectError(400, "generic_error");
        api.post(IMPORT, "{'spec': {}, 'specRaw': ''}").expectError(400, "generic_error");

        assertThat(api.list(TYPES)).isEmpty();
        assertThat(receiver.requests()).isEmpty();
    }

    @Test
    void aPartThatIsNoObjectIsNotTakenForAbsent() {
        String body = "{post: {requestBody: %s}}";
        Map.of(
                        "{post: x, put: {}}",
                        "post",
                        body.formatted("x"),
                        "post.requestBody",
                        body.formatted("{content: [x]}"),
                        "post.requestBody.content",
                        body.formatted("{content: {json: x}}"),
                        "post.requestBody.content.json")
                .forEach((webhook, place) -> assertThat(importing("webhooks: {a: " + webhook + "}")
                                .expectInvalid("body.specRaw.webhooks.a." + place))
                        .contains("must be an object"));
        importing("{webhooks: [a], x-webhooks: {a: {post: {}}}}").expectInvalid("body.specRaw.webhooks");

        importing("{x-webhooks: null, webhooks: {a: {post: null, put: {requestBody: null}}}}")
                .expect(200);
        importing("{x-webhooks: [], webhooks: {a: {post: {requestBody: {content: []}}}}}")
                .expect(200);
        importing("webhooks: {a: " + body.formatted("{content: {json: {examples: [x]}}}") + "}")
                .expect(200);
    }

    @Test
    void aliasesAndNestingAreBounded() {
        String doubling = "a0: &a0 [x, x]\n"
                + IntStream.range(0, 60)
                        .mapToObj(i -> "a%d: &a%<d [*a%d, *a%<d]\n".formatted(i + 1, i))
                        .collect(joining());

        for (String yaml : List.of(doubling, "a: &a [*a]", "a: &a {<<: *a}")) {
            assertThat(importing(yaml).expectInvalid("body.specRaw")).contains("aliases");
        }
        importing("a: " + "[".repeat(500)).expectInvalid("body.specRaw");
    }

    @Test
    void aPartIsCountedBeforeItIsBuilt() {
        String dense = "[" + "{},".repeat(250_000) + "{}]";

        String example =
                "{'webhooks': {'a': {'post': {'requestBody': {'content': {'*/*': {'example': " + dense + "}}}}}}}";
        assertThat(api.post(IMPORT, "{'spec': " + example + "}")
                        .expectInvalid("body.spec.webhooks.a.post.requestBody.content.*/*.example"))
                .contains("250000");
        assertThat(importing("x: " + "a".repeat(500_000)).expectInvalid("body.specRaw"))
                .contains("500000");
    }

    @Test
    void whatWebhooksShareIsCountedForEach() {
        String webhooks = IntStream.range(0, 11)
                .mapToObj(
                        "  w%d: {post: {requestBody: {content: {application/json: {schema: {$ref: '#/big'}}}}}}\n"
                                ::formatted)
                .collect(joining());
        String big = "big: {examples: [" + "0,".repeat(50_000) + "0]}\nwebhooks:\n";

        assertThat(importing(big + webhooks).expectInvalid("body.specRaw")).contains("500000 JSON values");
        assertThat(api.list(TYPES)).isEmpty();
    }

    private Api.Answer importing(String text) {
        return api.post(IMPORT, Map.of("specRaw", text));
    }
}

package dev.postrider.eventtype.bulk;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.json.Json;
import dev.postrider.base.json.RawJson;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class LargeImportTest extends ApiTest {
    private static final String TYPES = "/api/v1/event-type";
    private static final String OPENAPI = TYPES + "/import/openapi";
    private static final String ENVIRONMENT = "/api/v1/environment";

    @Test
    void aDocumentMayHaveSixteenMebibytes() {
        String start = "{\"webhooks\": {\"a\": {\"post\": {}}}, \"x\": [" + "{},".repeat(260_000) + "\"";
        String largest = start + "x".repeat((16 << 20) - start.length() - 3) + "\"]}";

        assertThat(importing("spec", RawJson.of(largest)).expect(200).at("/data/modified"))
                .hasSize(1);
        assertThat(importing("specRaw", largest + " ").expectError(413, "payload_too_large"))
                .contains("16 MiB");
    }

    @Test
    void yamlMayBeLongerThanItsParserAllowsByDefault() {
        String paths = ("  - " + "word ".repeat(200) + "\n").repeat(3300);

        importing("specRaw", "x:\n" + paths + "webhooks: {a: {post: {}}}").expect(200);
    }

    @Test
    void soMayOneThatComesByAPathWithParameters() {
        api.post(TYPES + "/import;a=b/openapi;c", "{'spec': {'webhooks': {'a': {'post': {}}}}}" + " ".repeat(3 << 20))
                .expect(200);
    }

    @Test
    void aDryRunCountsWhatItKeepsOfTheStoredTypes() {
        List<String> flags =
                IntStream.range(0, 100).mapToObj("%0256d"::formatted).toList();
        List<String> names = IntStream.range(0, 350).mapToObj("t%d"::formatted).toList();
        api.post(
                        ENVIRONMENT + "/import",
                        Map.of(
                                "eventTypes",
                                names.stream()
                                        .map(name -> Map.of("name", name, "description", "", "featureFlags", flags))
                                        .toList()))
                .expect(204);
        String webhooks = names.stream().map("'%s': {'post': {}}"::formatted).collect(joining(","));

        assertThat(api.post(OPENAPI, "{'dryRun': true, 'spec': {'webhooks': {" + webhooks + "}}}")
                        .expectInvalid("body.spec"))
                .contains("in parts");
    }

    @Test
    void aDocumentIsReadBeforeItsTransactionBegins() {
        String document = "{'specRaw': 'webhooks: {a: {post: {}}}'}";
        Function<String, Api.Answer> once = body -> api.call("POST", OPENAPI, body, Map.of("Idempotency-Key", "k"));
        String first = once.apply(document).text();

        assertThat(once.apply(document.replace("a:", "b:")).text())
                .isEqualTo(first)
                .contains("\"a\"");
        // Within the transaction, the key would be found first.
        once.apply("{'specRaw': '['}").expectInvalid("body.specRaw");
    }

    @Test
    void whoMayNotImportIsToldSoWhateverTheSize() {
        String large = " ".repeat(3 << 20);

        assertThat(List.of(
                        tenant.key("'scopes': ['read']").post(OPENAPI, large).expect(403),
                        operator.post(ENVIRONMENT + "/import", large).expect(403)))
                .allSatisfy(refusal -> assertThat(refusal.toString()).contains("scope manage"));
    }

    @Test
    void anExportComesInAgainHoweverManyDenseAndDeepItsTypes() {
        String deepest = "{'1': {'default': " + "[".repeat(125) + "]".repeat(125) + "}}";
        api.put(TYPES + "/deep", "{'description': '', 'schemas': " + deepest + "}")
                .expect(201);
        for (String name : List.of("a", "b", "c")) {
            api.put(
                            TYPES + "/" + name,
                            "{'description': '', 'schemas': {'1': {'default': [" + "0,".repeat(100_000) + "0]}}}")
                    .expect(201);
        }
        api.post(
                        ENVIRONMENT + "/import",
                        IntStream.range(0, 2001)
                                .mapToObj("{'name': 't%d', 'description': ''}"::formatted)
                                .collect(joining(",", "{'eventTypes': [", "]}")))
                .expect(204);
        Api other = TestTenant.create(operator).api();
        String export = api.post(ENVIRONMENT + "/export", null).text();

        other.post(ENVIRONMENT + "/import", RawJson.of(export).bytes()).expect(204);

        assertThat(withoutTimes(other.post(ENVIRONMENT + "/export", null).text())
                        .equals(withoutTimes(export)))
                .isTrue();
    }

    private Api.Answer importing(String field, Object document) {
        return api.post(OPENAPI, Json.bytes(Map.of(field, document)));
    }

    private static String withoutTimes(String export) {
        return export.replaceAll("At\":\"[^\"]+", "");
    }
}

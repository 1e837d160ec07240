package dev.postrider.eventtype.bulk;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.base.json.Bodies;
import dev.postrider.eventtype.SchemaTime;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.tenant.Tenants;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiling these schemas takes many times the budget that they get here, and checking their form a fraction of it. */
@QuarkusTest
class ImportTimeTest extends ApiTest {
    private static final String DOUBLING = IntStream.range(0, 16)
            .mapToObj(i -> "'d%d': {'allOf': [{'$ref': '#/$defs/d%d'}, {'$ref': '#/$defs/d%2$d'}]}".formatted(i, i + 1))
            .collect(joining(",", "{'$ref': '#/$defs/d0', '$defs': {", ", 'd16': {}}}"));
    private static final String TYPES =
            "{'eventTypes': [" + each("{'name': 't%d', 'description': '', 'schemas': {'1': " + DOUBLING + "}}") + "]}";

    @Inject
    EnvironmentCopy environments;

    @Inject
    OpenApiImport importer;

    @Inject
    Bodies bodies;

    @Inject
    Tenants tenants;

    @BeforeEach
    void storeTypes() {
        api.post("/api/v1/environment/import", TYPES).expect(204);
    }

    @Test
    void turningValidationOnSharesOneBudget() {
        String settings = "{'settings': {'eventTypeSettings': {" + each("'t%d': {'validatePayloads': true}") + "}}}";
        EnvironmentIn in = bodies.read(Api.bytes(settings), EnvironmentIn.class);

        runsOutAt("body.settings.eventTypeSettings.t", (caller, time) -> environments.apply(caller, in, time));
    }

    @Test
    void soDoesReplacingValidatedTypes() {
        validateAll();
        EnvironmentIn in = bodies.read(Api.bytes(TYPES), EnvironmentIn.class);

        runsOutAt("body.eventTypes.", (caller, time) -> environments.apply(caller, in, time));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void soDoesAnOpenApiImport(boolean dryRun) {
        validateAll();
        String body = "{'dryRun': " + dryRun + ", 'spec': {'webhooks': {" + each("'t%d': {'post': {}}") + "}}}";
        OpenApiImportIn in = bodies.read(Api.bytes(body), OpenApiImportIn.class);

        runsOutAt("body.spec.webhooks.t", (caller, time) -> importer.run(caller, in, importer.read(in), time));
    }

    private void validateAll() {
        sql.execute("update postrider.event_type set validate_payloads = true where tenant_id = ?", tenant.id());
    }

    private void runsOutAt(String place, BiConsumer<Caller, SchemaTime> work) {
        Caller caller = sql.transaction(() -> tenants.actAs(Actor.OPERATOR, tenant.id()));
        assertThatThrownBy(() ->
                        sql.inTransaction(() -> work.accept(caller, new SchemaTime(sql, Duration.ofMillis(100)))))
                .hasMessageStartingWith(place)
                .hasMessageContaining("the schemas of one import may take");
    }

    private static String each(String format) {
        return IntStream.range(0, 40).mapToObj(format::formatted).collect(joining(","));
    }
}

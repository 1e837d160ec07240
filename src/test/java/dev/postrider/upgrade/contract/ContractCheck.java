package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.Api;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestPostgres;
import dev.postrider.upgrade.Build;
import dev.postrider.upgrade.FunctionDefinitions;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Compares what the released build and the current one offer to programs. Run by .ci/check-upgrade. */
class ContractCheck {
    /** What a build shows once it runs. */
    private record Served(JsonNode openApi, MetricFamilies metrics, Schema schema) {}

    private record Schema(SqlSignatures functions, SqlTables tables, List<String> definitions) {}

    private static Served released;
    private static Served current;
    private static Schema upgraded;

    @BeforeAll
    static void runBoth() throws SQLException {
        try (TestPostgres postgres = new TestPostgres();
                ServerProcess migration = new ServerProcess().withDatabase(postgres.url())) {
            released = serve(Build.released(), postgres.url());
            current = serve(Build.CURRENT, postgres.createDatabase());
            assertThat(migration.run("migrate")).as(migration::output).isZero();
            upgraded = schemaOf(postgres.url());
        }
    }

    @Test
    void openApi() throws IOException {
        assertThat(released.openApi.path("paths")).isNotEmpty();
        assertKept(Contract.OPENAPI, OpenApiComparison.breaks(released.openApi, current.openApi));
    }

    @Test
    void settings() throws IOException, ReflectiveOperationException {
        try (JarClasses before = new JarClasses(Build.released().jar());
                JarClasses after = new JarClasses(Build.CURRENT.jar())) {
            SettingDefaults defaults = SettingDefaults.of(before.named("Setting"));
            Set<String> names = defaults.byVariable().keySet();
            Breaks breaks = defaults.breaksIn(SettingDefaults.of(after.named("Setting")));
            breaks.addAll(valuesTakenBy(before, names).breaksIn(valuesTakenBy(after, names)));
            assertThat(before.variablesNamedInCode()).contains("POSTRIDER_API_KEY");
            breaks.requireKept("commands", "variable", before.variablesNamedInCode(), after.variablesNamedInCode());
            assertKept(Contract.SETTINGS, breaks);
        }
    }

    @Test
    void commands() throws IOException, ReflectiveOperationException {
        try (JarClasses before = new JarClasses(Build.released().jar());
                JarClasses after = new JarClasses(Build.CURRENT.jar())) {
            assertKept(
                    Contract.COMMANDS,
                    CommandComparison.breaks(
                            CommandComparison.commandLineOf(before.named("Main")),
                            CommandComparison.commandLineOf(after.named("Main"))));
        }
    }

    @Test
    void metrics() throws IOException {
        assertThat(released.metrics.byName())
                .as("a scrape that reached the database")
                .containsKey("postrider_workers");
        assertKept(Contract.METRICS, released.metrics.breaksIn(current.metrics));
    }

    @Test
    void chartValues() throws IOException {
        ChartValues before = ChartValues.of(Build.released().chart());
        Breaks breaks = before.breaksIn(ChartValues.of(Build.CURRENT.chart()));
        breaks.addAll(before.breaksInRendering());
        breaks.addAll(TemplateUses.of(Build.released().chart()).breaksIn(TemplateUses.of(Build.CURRENT.chart())));
        assertKept(Contract.CHART, breaks);
    }

    @Test
    void theSchemaAfterAnUpgradeAndInANewDatabase() throws IOException {
        assertThat(released.schema.functions.all()).isNotEmpty();
        Breaks breaks = new Breaks();
        for (Schema schema : List.of(upgraded, current.schema)) {
            breaks.addAll(released.schema.functions.breaksIn(schema.functions));
            breaks.addAll(released.schema.tables.breaksIn(schema.tables));
        }
        assertKept(Contract.SQL, breaks);
    }

    /** They differ if a function was changed under a revision that has been released. */
    @Test
    void anUpgradeGivesTheFunctionsOfANewDatabase() {
        assertThat(upgraded.definitions).containsExactlyInAnyOrderElementsOf(current.schema.definitions);
    }

    private static void assertKept(Contract contract, Breaks breaks) throws IOException {
        AcceptedBreaks.assertKept(contract, "", breaks.lines());
    }

    private static SettingValues valuesTakenBy(JarClasses jar, Set<String> names)
            throws IOException, ReflectiveOperationException {
        return SettingValues.of(jar.named("Settings"), jar.named("Variables"), names);
    }

    private static Served serve(Build build, String databaseUrl) throws SQLException {
        try (ServerProcess server = new ServerProcess()
                .withJar(build.jar())
                .withDatabase(databaseUrl)
                .withMetrics()) {
            Api api = new Api(server.start().url(), null);
            Eventually.holds(() -> api.get("/api/v1/health").expect(204));
            return new Served(
                    api.get("/openapi?format=json").expect(200),
                    MetricFamilies.of(server.scrape()),
                    schemaOf(databaseUrl));
        }
    }

    private static Schema schemaOf(String databaseUrl) throws SQLException {
        try (Connection connection = TestPostgres.connect(databaseUrl)) {
            return new Schema(
                    SqlSignatures.of(connection), SqlTables.of(connection), FunctionDefinitions.of(databaseUrl));
        }
    }
}

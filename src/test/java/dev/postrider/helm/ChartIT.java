package dev.postrider.helm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import dev.postrider.base.settings.Setting;
import dev.postrider.testing.Api;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestDatabase;
import dev.postrider.testing.TestPostgres;
import dev.postrider.testing.TestTenant;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The jar as the production values would run it: an API node and a worker. Only addresses are changed. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ChartIT {
    private static final String API = "hooks-postrider";
    private static final String WORKER = API + "-worker";
    private static final String OLD_KEY = Base64.getEncoder().encodeToString(new byte[32]);

    @AutoClose
    final TestPostgres postgres = new TestPostgres();

    @AutoClose
    final ServerProcess api = new ServerProcess();

    @AutoClose
    final ServerProcess worker = new ServerProcess();

    final Chart chart = Chart.render("production", "settings.LOG_FORMAT=text");
    final Map<ServerProcess, Api> scrapers = new HashMap<>();
    final Map<ServerProcess, Api> operators = new HashMap<>();

    @BeforeAll
    void start() {
        launch(api, API);
        launch(worker.withJvmFlags("-Xlog:class+load:file=classes.log"), WORKER);
        api.awaitListening();
        worker.awaitListening();
    }

    @Test
    void everyProbeAnswers() {
        Map.of(API, api, WORKER, worker)
                .forEach((deployment, node) -> assertThat(
                                chart.container(deployment).findValues("httpGet"))
                        .hasSize(3)
                        .allSatisfy(probe -> assertThat(new Api(node.url(), null)
                                        .get(probe.path("path").asText())
                                        .status())
                                .isBetween(200, 299)));
    }

    @Test
    void theWorkerDeliversWhatTheApiAcceptsAndTheHelmTestPasses() throws IOException {
        TestTenant created = TestTenant.create(operators.get(api));
        TestTenant tenant =
                new TestTenant(created.id(), new Api(api.url(), created.api().token()), created.operator());
        String app = tenant.app();
        Receiver receiver = new Receiver();
        tenant.endpoint(app, receiver);
        tenant.awaitAttempts(app, tenant.send(app), 1);

        assertThat(metrics(api))
                .contains("postrider_messages_accepted_total 1.0", "postrider_attempt_duration_seconds_count 0");
        assertThat(metrics(worker)).contains("postrider_attempts_total{outcome=\"success\"} 1.0");
        assertThat(api.runBeside("", arguments(chart.one("Pod", API + "-test").at("/spec/containers/0"))))
                .containsPattern("Workers +1");
        assertThat(Files.readAllLines(worker.folder().resolve("classes.log")))
                .as("with tracing off")
                .anyMatch(line -> line.contains("telemetry.Tracing"))
                .noneMatch(line -> line.contains("io.opentelemetry."));
    }

    @Test
    void thePortBehindTheIngressRefusesTheAdminToken() {
        operators.get(api).get("/admin/v1/tenant").expect(200);
        assertThat(new Api(api.url(), api.adminToken()).get("/admin/v1/tenant").status())
                .isBetween(401, 404);
    }

    @Test
    void theDashboardTheRulesAndTheManualNameOnlyMetricsThatExist() throws IOException {
        String scraped = metrics(worker);
        String manual = Files.readString(Path.of("docs/operations.md"));
        List<String> queries = new ArrayList<>(chart.one("PrometheusRule", API).findValuesAsText("expr"));
        queries.addAll(Json.tree(chart.one("ConfigMap", API + "-dashboard")
                        .at("/data/postrider.json")
                        .asText())
                .findValuesAsText("expr"));
        queries.addAll(chart.one("ScaledObject", WORKER).findValuesAsText("query"));

        assertThat(queries)
                .hasSizeGreaterThan(20)
                .allSatisfy(query -> assertThat(find("\\w+(?=\\{)", query))
                        .isNotEmpty()
                        .allSatisfy(metric -> assertThat(scraped).containsPattern("(?m)^" + metric + "[{ ]")));
        assertThat(find("(?<=`)postrider_\\w+", manual))
                .containsExactlyInAnyOrderElementsOf(find("(?<=# TYPE )postrider_\\w+", scraped));
    }

    @Test
    void aFailureIsInTheTextLogUnderItsRequestId() {
        TestPostgres.execute(postgres.url(), "alter table postrider.plan rename to mislaid");
        try {
            operators
                    .get(api)
                    .call("GET", "/admin/v1/plan", null, Map.of("Request-Id", "find-me"))
                    .expect(500);
        } finally {
            TestPostgres.execute(postgres.url(), "alter table postrider.mislaid rename to plan");
        }
        assertThat(api.stdout()).containsPattern("ERROR .* requestId=find-me\n\t\\S");
    }

    private void launch(ServerProcess node, String deployment) {
        String port = String.valueOf(node.port());
        int metricsPort = Scratch.freePort();
        scrapers.put(node, new Api(URI.create("http://127.0.0.1:" + metricsPort), null));
        int adminPort = Scratch.freePort();
        operators.put(node, new Api(URI.create("http://127.0.0.1:" + adminPort), TestDatabase.ADMIN_TOKEN));
        chart.environment(
                        chart.container(deployment),
                        Map.of(
                                "postrider-database/url",
                                postgres.url(),
                                "postrider-keys/admin-token",
                                TestDatabase.ADMIN_TOKEN,
                                "postrider-keys/encryption-key",
                                TestDatabase.ENCRYPTION_KEY,
                                "postrider-keys/decryption-keys",
                                OLD_KEY))
                .forEach(node::withVariable);
        node.with(Setting.HOST, "127.0.0.1")
                .with(Setting.PORT, port)
                .with(Setting.METRICS_PORT, String.valueOf(metricsPort))
                .with(Setting.ADMIN_PORT, String.valueOf(adminPort))
                .withLoopbackReceivers()
                .launch(arguments(chart.container(deployment)));
    }

    private String metrics(ServerProcess node) {
        return scrapers.get(node)
                .get(chart.one("ServiceMonitor", API)
                        .at("/spec/endpoints/0/path")
                        .asText())
                .text();
    }

    private static String[] arguments(JsonNode container) {
        return container.path("args").valueStream().map(JsonNode::asText).toArray(String[]::new);
    }

    private static Set<String> find(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
    }
}

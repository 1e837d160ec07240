package dev.postrider.dispatch.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.json.Json;
import dev.postrider.base.settings.Setting;
import dev.postrider.testing.Api;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestPostgres;
import dev.postrider.testing.TestTenant;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** One packaged server with metrics, JSON logs and traces on, and a collector on loopback. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TelemetryIT {
    private static final String MESSAGE = "{'eventType': 'order.paid', 'payload': {'card': 'private'}}";

    @AutoClose
    final TestPostgres postgres = new TestPostgres();

    @AutoClose
    final ServerProcess server = new ServerProcess();

    final Receiver collector = new Receiver().behaving((request, response) -> response.end());
    final Api prometheus = new Api(URI.create("http://127.0.0.1:" + Scratch.freePort()), null);
    TestTenant tenant;

    @BeforeAll
    void start() {
        server.withDatabase(postgres.url())
                .withLoopbackReceivers()
                .with(Setting.RETRY_SCHEDULE, "100ms")
                .with(Setting.LOG_FORMAT, "json")
                .with(Setting.METRICS_PORT, String.valueOf(prometheus.server().getPort()))
                .with(Setting.OTLP_ENDPOINT, collector.url())
                .with(Setting.OTLP_HEADERS, "Authorization=Basic%20abc=")
                .start();
        tenant = TestTenant.create(new Api(server.url(), server.adminToken()));
    }

    @Test
    void oneTraceJoinsTheSendersSpanTheRequestAndEveryAttempt() {
        String unsampled = "2af7651916cd43dd8448eb211c80319c";
        String trace = "0af7651916cd43dd8448eb211c80319c";
        String app = tenant.app();
        Receiver receiver = new Receiver().answering(200, 503, 200);
        tenant.endpoint(app, receiver);
        tenant.awaitAttempts(app, send(app, "00-" + unsampled + "-b7ad6b7169203331-00"), 1);
        String id = send(app, "00-" + trace + "-b7ad6b7169203331-01");

        Eventually.holds(() -> assertThat(spans(trace)).hasSize(3));
        Span request = spans(trace).stream()
                .filter(span -> span.getKind() == Span.SpanKind.SPAN_KIND_SERVER)
                .findAny()
                .orElseThrow();
        assertThat(hex(request.getParentSpanId())).isEqualTo("b7ad6b7169203331");
        assertThat(attributes(request))
                .containsEntry("http.response.status_code", "202")
                .containsEntry("postrider.message.id", id);
        assertThat(spans(trace))
                .filteredOn(span -> span.getParentSpanId().equals(request.getSpanId()))
                .map(span -> attributes(span).get("postrider.attempt.number") + " "
                        + attributes(span).get("postrider.attempt.outcome"))
                .containsExactly("1 http_5xx", "2 success");
        assertThat(spans(unsampled)).isEmpty();
        assertThat(collector.requests()).allSatisfy(export -> {
            assertThat(export.uri()).endsWith("/v1/traces");
            assertThat(export.headers()).containsEntry("Authorization", "Basic abc=");
            assertThat(export.text()).doesNotContain("private", receiver.url());
        });
    }

    @Test
    void metricsCountWhatHappenedAndAreOnlyOnTheirOwnPort() {
        String app = tenant.app();
        tenant.endpoint(app, new Receiver().answering(404, 200));
        Map<String, Double> before = Samples.of(prometheus.get("/metrics").text());
        tenant.awaitAttempts(app, send(app, "not a trace"), 2);

        Eventually.holds(() -> {
            Map<String, Double> after = Samples.of(prometheus.get("/metrics").text());
            assertThat(List.of(
                            "postrider_messages_accepted_total",
                            "postrider_attempts_total{outcome=\"http_4xx\"}",
                            "postrider_attempts_total{outcome=\"success\"}",
                            "postrider_delivery_latency_seconds_count{attempt=\"retry\"}",
                            "postrider_delivery_latency_seconds_count{attempt=\"first\"}",
                            "postrider_delivery_latency_seconds_bucket{attempt=\"retry\",le=\"0.1\"}",
                            "postrider_attempt_duration_seconds_count"))
                    .map(series -> after.get(series) - before.get(series))
                    .containsExactly(1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 2.0);
            assertThat(after)
                    .containsEntry("postrider_database_up", 1.0)
                    .containsEntry("postrider_workers", 1.0)
                    .containsEntry("postrider_attempts_in_flight", 0.0);
        });
        assertThat(prometheus.get("/api/v1/health").status()).isEqualTo(404);
        assertThat(tenant.operator().get("/metrics").status()).isEqualTo(404);
    }

    @Test
    void everyLogLineIsJsonAndAFailureCarriesItsRequestId() {
        TestPostgres.execute(postgres.url(), "alter table postrider.plan rename to mislaid");
        try {
            tenant.operator()
                    .call("GET", "/admin/v1/plan", null, Map.of("Request-Id", "find-me"))
                    .expect(500);
        } finally {
            TestPostgres.execute(postgres.url(), "alter table postrider.mislaid rename to plan");
        }
        assertThat(server.output().lines().map(Json::tree)).anySatisfy(line -> {
            assertThat(line.path("level").asText()).isEqualTo("ERROR");
            assertThat(line.at("/mdc/requestId").asText()).isEqualTo("find-me");
            assertThat(line.path("stackTrace").asText()).contains("does not exist");
        });
    }

    private String send(String app, String traceParent) {
        return tenant.api()
                .call("POST", app + "/msg", MESSAGE, Map.of("traceparent", traceParent))
                .expect(202)
                .path("id")
                .asText();
    }

    private List<Span> spans(String traceId) {
        return collector.requests().stream()
                .flatMap(export -> parse(export.body()).getResourceSpansList().stream())
                .flatMap(resource -> resource.getScopeSpansList().stream())
                .flatMap(scope -> scope.getSpansList().stream())
                .filter(span -> hex(span.getTraceId()).equals(traceId))
                .toList();
    }

    private static ExportTraceServiceRequest parse(byte[] body) {
        try {
            return ExportTraceServiceRequest.parseFrom(body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, String> attributes(Span span) {
        return span.getAttributesList().stream()
                .collect(Collectors.toMap(
                        KeyValue::getKey,
                        each -> each.getValue().hasIntValue()
                                ? String.valueOf(each.getValue().getIntValue())
                                : each.getValue().getStringValue()));
    }

    private static String hex(com.google.protobuf.ByteString id) {
        return HexFormat.of().formatHex(id.toByteArray());
    }
}

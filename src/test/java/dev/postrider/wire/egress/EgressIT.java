package dev.postrider.wire.egress;

import static dev.postrider.testing.TestTenant.idOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.settings.Setting;
import dev.postrider.dispatch.telemetry.Samples;
import dev.postrider.testing.Api;
import dev.postrider.testing.Certificates;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestPostgres;
import dev.postrider.testing.TestTenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A packaged server with a company's authority, behind a proxy that can break. It has no retries to hide a lost attempt. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EgressIT {
    private static final String PROXY_UP = "postrider_egress_up{part=\"proxy\"}";
    private static final String DNS_UP = "postrider_egress_up{part=\"dns\"}";
    private static final String POSTPONED = "postrider_attempts_postponed_total";
    private static final Certificates.Issued COMPANY = Certificates.authority();

    private final RawReceiver.Script working = new LoopbackProxy("http", "");
    private volatile RawReceiver.Script script = working;

    @AutoClose
    final RawReceiver proxy = new RawReceiver(RawReceiver.listen("127.0.0.1", 0), peer -> script.run(peer));

    @AutoClose
    final TestPostgres postgres = new TestPostgres();

    @AutoClose
    final ServerProcess server = new ServerProcess();

    TestTenant tenant;
    Api api;

    @BeforeAll
    void start() throws IOException {
        Path authorities = Files.writeString(server.folder().resolve("company.pem"), COMPANY.certificatePem());
        server.withDatabase(postgres.url())
                .withLoopbackReceivers()
                .withMetrics()
                .with(Setting.RETRY_SCHEDULE, "none")
                .with(Setting.EGRESS_PROXY, "http://127.0.0.1:" + proxy.port())
                .with(Setting.TRUSTED_CA_FILE, authorities.toString())
                .start();
        tenant = TestTenant.create(new Api(server.url(), server.adminToken()));
        api = tenant.api();
    }

    @Test
    void everyKindOfDeliveryWaitsForADeadProxyAndThenGoesOutWithItsAttemptsUnused() {
        String orderedApp = tenant.app();
        Receiver inOrder = new Receiver();
        api.patch(tenant.endpoint(orderedApp, inOrder) + "/delivery", "{'ordered': true}")
                .expect(200);
        String app = tenant.app();
        Receiver failsTwice = new Receiver()
                .behaving((request, response) -> response.setStatusCode(500)
                        .putHeader("Connection", "close")
                        .end());
        String endpoint = tenant.endpoint(app, failsTwice);
        String resent = tenant.send(app);
        String recovered = tenant.send(app);
        tenant.awaitDelivery(endpoint, resent, "fail");
        tenant.awaitDelivery(endpoint, recovered, "fail");
        failsTwice.answering(200);
        String oauthApp = tenant.app();
        String withOauth = tenant.endpoint(oauthApp, new Receiver());
        useOauth(
                withOauth,
                new Receiver()
                        .behaving((request, response) -> response.end("{\"access_token\": \"t\"}"))
                        .url());
        Eventually.holds(() -> assertThat(failingSince(endpoint)).isPositive());
        double failingBefore = failingSince(endpoint);

        script = peer -> {};
        String withToken = tenant.send(oauthApp);
        List<String> line =
                Stream.generate(() -> tenant.send(orderedApp)).limit(5).toList();
        api.post(app + "/msg/" + resent + "/endpoint/" + idOf(endpoint) + "/resend", null)
                .expect(202);
        tenant.awaitTask(
                api.post(endpoint + "/recover", "{'since': '2020-01-01'}").expect(202));
        String fresh = tenant.send(app);

        for (String tested : List.of(endpoint, withOauth)) {
            JsonNode test = api.post(tested + "/test", null).expect(200);
            assertThat(test.path("failure").asText()).isEqualTo("outage");
            assertThat(test.path("error").asText()).startsWith("The fault is Postrider's and not the endpoint's");
        }
        Eventually.holds(() -> assertThat(metrics().get(POSTPONED)).isGreaterThanOrEqualTo(5));
        assertThat(metrics()).containsEntry(PROXY_UP, 0.0).containsEntry(DNS_UP, 1.0);
        assertThat(api.list(app + "/attempt/msg/" + fresh)).isEmpty();
        Eventually.holds(() -> assertThat(failingSince(endpoint)).isGreaterThan(failingBefore + 2));
        Eventually.holds(
                () -> assertThat(status().path("workersInOutage").asInt()).isOne());
        // All but the four that are behind another in their line.
        assertThat(status().at("/backlog/due").asInt())
                .isEqualTo(status().at("/backlog/waiting").asInt() - 4);

        script = working;
        assertThat(inOrder.awaitRequests(5))
                .extracting(Receiver.Request::messageId)
                .isEqualTo(line);
        line.forEach(id -> assertStatuses(orderedApp, id, 200));
        assertStatuses(oauthApp, withToken, 200);
        assertStatuses(app, fresh, 200);
        assertStatuses(app, resent, 500, 200);
        assertStatuses(app, recovered, 500, 200);
        Eventually.holds(() -> assertThat(metrics()).containsEntry(PROXY_UP, 1.0));
        assertThat(server.output().lines().filter(logged -> logged.matches(".*(Deliveries|delivery).*")))
                .satisfiesExactly(
                        first -> assertThat(first).contains("Deliveries wait, because the egress proxy is down"),
                        last -> assertThat(last).contains("Deliveries go on, because the egress proxy is back"));
    }

    @Test
    void theCompanysAuthorityCountsForReceiversAndTokenServers() throws IOException {
        String token = "{\"access_token\": \"t\"}";
        try (RawReceiver secure = new RawReceiver(
                TlsTest.listen(COMPANY.issue("127.0.0.1")),
                RawReceiver.answering("HTTP/1.1 200 OK\r\nContent-Length: " + token.length() + "\r\n\r\n" + token))) {
            String url = "https://127.0.0.1:" + secure.port();
            String app = tenant.app();
            String endpoint = app + "/endpoint/"
                    + api.post(app + "/endpoint", Map.of("url", url))
                            .expect(201)
                            .path("id")
                            .asText();
            assertStatuses(app, tenant.send(app), 200);

            useOauth(endpoint, url + "/token");
            api.put(
                            endpoint + "/mtls",
                            Map.of(
                                    "identity",
                                    Certificates.selfSigned("client.test").identityPem()))
                    .expect(204);
            assertStatuses(app, tenant.send(app), 200);

            useOauth(endpoint, url + "/token");
            api.put(endpoint + "/ca", Map.of("cert", Certificates.authority().certificatePem()))
                    .expect(204);
            // Not oauth, so the token server was trusted.
            assertThat(tenant.awaitAttempts(app, tenant.send(app), 1)
                            .get(0)
                            .path("failure")
                            .asText())
                    .isEqualTo("tls");
        }
    }

    @Test
    void aMissingFileOfAuthoritiesStopsStartUpWithOneLine() {
        try (ServerProcess other = new ServerProcess()) {
            other.withDatabase(postgres.url()).with(Setting.TRUSTED_CA_FILE, "missing.pem");

            assertThat(other.run("serve")).isEqualTo(2);
            assertThat(other.output().lines())
                    .containsExactly("POSTRIDER_TRUSTED_CA_FILE cannot be used. The file does not exist");
        }
    }

    private void useOauth(String endpoint, String tokenUrl) {
        api.put(
                        endpoint + "/oauth",
                        Map.of(
                                "tokenUrl",
                                tokenUrl,
                                "clientId",
                                "shop",
                                "clientSecret",
                                "secret",
                                "grantType",
                                "clientCredentials",
                                "authMethod",
                                "clientSecretPost"))
                .expect(204);
    }

    private void assertStatuses(String app, String messageId, Integer... statuses) {
        assertThat(tenant.awaitAttempts(app, messageId, statuses.length))
                .extracting(attempt -> attempt.path("responseStatusCode").asInt())
                .containsExactly(statuses);
    }

    /** In seconds, or 0. */
    private double failingSince(String endpoint) {
        return Double.parseDouble(TestPostgres.query(
                postgres.url(),
                "select coalesce(max(extract(epoch from failing_since)), 0) from postrider.failure_streak where endpoint_id = '"
                        + idOf(endpoint) + "'"));
    }

    private JsonNode status() {
        return new Api(server.url(), server.adminToken())
                .get("/admin/v1/status")
                .expect(200);
    }

    private Map<String, Double> metrics() {
        return Samples.of(server.scrape());
    }
}

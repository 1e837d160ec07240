package dev.postrider.endpoint.tls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsExchange;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Certificates;
import dev.postrider.testing.Certificates.Issued;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.cert.Certificate;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class MutualTlsTest extends ApiTest {
    private final Issued serverCa = Certificates.authority();
    private final Issued clientCa = Certificates.authority();
    private final Issued client = clientCa.issue("sender.test");
    private final Map<String, Certificate> presentedByPath = new ConcurrentHashMap<>();

    private HttpsServer server;
    private String origin;
    private String endpoint;

    @BeforeEach
    void listen() throws IOException {
        server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(
                new HttpsConfigurator(serverCa.issue("127.0.0.1").serverContext(clientCa)) {
                    @Override
                    public void configure(HttpsParameters connection) {
                        SSLParameters parameters = getSSLContext().getDefaultSSLParameters();
                        parameters.setNeedClientAuth(true);
                        connection.setSSLParameters(parameters);
                    }
                });
        server.createContext("/", exchange -> {
            presentedByPath.put(
                    exchange.getRequestURI().getPath(),
                    ((HttpsExchange) exchange).getSSLSession().getPeerCertificates()[0]);
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("{\"access_token\": \"abc\"}".getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        origin = "https://127.0.0.1:" + server.getAddress().getPort();
        endpoint = app + "/endpoint/"
                + api.post(app + "/endpoint", Map.of("url", origin + "/hook"))
                        .expect(201)
                        .path("id")
                        .asText();
    }

    @AfterEach
    void close() {
        api.delete(endpoint);
        server.stop(0);
    }

    @Test
    void needsBothThePrivateCaAndTheClientCertificate() {
        assertThat(attempt().path("failure").asText()).isEqualTo("tls");
        api.put(endpoint + "/ca", Map.of("cert", serverCa.certificatePem())).expect(204);
        assertThat(attempt().path("statusText").asText()).isEqualTo("fail");
        assertThat(presentedByPath).isEmpty();

        api.put(endpoint + "/mtls", Map.of("identity", client.identityPem())).expect(204);
        assertThat(attempt().path("statusText").asText()).isEqualTo("success");
        assertThat(presentedByPath).containsEntry("/hook", client.certificate());

        api.delete(endpoint + "/mtls").expect(204);
        assertThat(attempt().path("statusText").asText())
                .as("the open connection is not used again")
                .isEqualTo("fail");
    }

    @Test
    void takesPemAsEditorsSaveItAndUsesItForTheTokenServerToo() {
        api.put(endpoint + "/ca", Map.of("cert", untidy(serverCa.certificatePem())))
                .expect(204);
        api.put(endpoint + "/mtls", Map.of("identity", untidy(client.identityPem())))
                .expect(204);
        api.put(
                        endpoint + "/oauth",
                        Map.of(
                                "grantType",
                                "clientCredentials",
                                "authMethod",
                                "clientSecretPost",
                                "clientId",
                                "a",
                                "clientSecret",
                                "b",
                                "tokenUrl",
                                origin + "/token"))
                .expect(204);

        assertThat(attempt().path("statusText").asText()).isEqualTo("success");

        assertThat(presentedByPath).isEqualTo(Map.of("/token", client.certificate(), "/hook", client.certificate()));
    }

    @Test
    void showsTheCertificatesFactsButNeverItsKey() {
        api.get(endpoint + "/mtls").expectError(404, "not_found");
        assertThat(api.get(endpoint + "/mtls-config")
                        .expect(200)
                        .path("enabled")
                        .asBoolean())
                .isFalse();
        api.put(endpoint + "/mtls", Map.of("identity", client.identityPem())).expect(204);
        api.put(endpoint + "/ca", Map.of("cert", serverCa.certificatePem())).expect(204);

        JsonNode shown = api.get(endpoint + "/mtls").expect(200);

        assertThat(shown.fieldNames()).toIterable().containsExactly("subject", "issuer", "expiresAt");
        assertThat(Instant.parse(shown.path("expiresAt").asText()))
                .isEqualTo(client.certificate().getNotAfter().toInstant());
        assertThat(api.get(endpoint + "/ca").expect(200).path("cert").asText()).isEqualTo(serverCa.certificatePem());
        api.put(endpoint + "/ca", "{'cert': null}").expect(204);
        assertThat(api.get(endpoint + "/ca").expect(200).path("cert").isNull()).isTrue();
    }

    @Test
    void refusesPemThatCannotWork() {
        assertThat(api.put(endpoint + "/mtls", Map.of("identity", client.certificatePem()))
                        .expectInvalid("body.identity"))
                .contains("private key");
        assertThat(api.put(endpoint + "/mtls", Map.of("identity", client.certificatePem() + serverCa.keyPem()))
                        .expectInvalid("body.identity"))
                .contains("does not match");
        assertThat(api.put(endpoint + "/ca", Map.of("cert", serverCa.identityPem()))
                        .expectInvalid("body.cert"))
                .contains("private key");
        api.put(endpoint + "/ca", Map.of("cert", "not PEM")).expectInvalid("body.cert");
    }

    private JsonNode attempt() {
        return tenant.awaitAttempts(app, tenant.send(app), 1).get(0);
    }

    private static String untidy(String pem) {
        return "\uFEFFBag Attributes\r\n" + pem.replace("\n", " \t\r\n  ");
    }
}

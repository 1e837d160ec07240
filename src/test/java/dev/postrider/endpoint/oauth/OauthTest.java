package dev.postrider.endpoint.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.json.Json;
import dev.postrider.dispatch.attempt.Transport;
import dev.postrider.endpoint.EndpointCache;
import dev.postrider.endpoint.EndpointSnapshot;
import dev.postrider.outbox.EndpointRevision;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Certificates;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import dev.postrider.testing.WorkerPass;
import io.quarkus.test.junit.QuarkusTest;
import io.vertx.core.Promise;
import jakarta.inject.Inject;
import java.net.URLDecoder;
import java.security.KeyPair;
import java.security.Signature;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class OauthTest extends ApiTest {
    private static final String CLIENT_SECRET = "s3cret: &+é";

    @Inject
    TokenFetcher fetcher;

    @Inject
    EndpointCache snapshots;

    @Inject
    Transport transport;

    private final Receiver tokenServer = new Receiver();
    private final AtomicInteger issued = new AtomicInteger();
    private String endpoint;

    @BeforeEach
    void createEndpoint() {
        endpoint = tenant.endpoint(app, receiver);
        tokenServer.behaving((request, response) -> {
            int number = issued.incrementAndGet();
            response.end(Json.write(Map.of(
                    "access_token", "token-" + number, "refresh_token", "refresh-" + number, "expires_in", "600")));
        });
    }

    @Test
    void oneTokenServesManyDeliveriesUntilItExpires() {
        configure(Map.of(
                "scopes",
                List.of("a", "b"),
                "extraParams",
                Map.of("audience", "shop"),
                "extraHeaders",
                Map.of("X-Realm", "eu")));

        concurrently(8, i -> tenant.send(app));
        receiver.awaitRequests(8);
        assertThat(bearers()).containsOnly("Bearer token-1");
        clock.advance(Duration.ofMinutes(10));
        tenant.send(app);

        assertThat(receiver.awaitRequests(9).get(8).headers()).containsEntry("authorization", "Bearer token-2");
        Receiver.Request asked = tokenServer.awaitFirst();
        assertThat(form(asked))
                .isEqualTo(Map.of("grant_type", "client_credentials", "scope", "a b", "audience", "shop"));
        assertThat(asked.headers())
                .containsEntry("X-Realm", "eu")
                .containsEntry(
                        "authorization",
                        "Basic " + Base64.getEncoder().encodeToString("client:s3cret%3A+%26%2B%C3%A9".getBytes(UTF_8)));
    }

    /** They would all leave at once when it comes. */
    @Test
    void aThrottlesDeliveriesDoNotGatherWhileATokenIsAwaited() {
        configure(Map.of());
        api.patch(endpoint, "{'throttleRate': 39}").expect(200);
        Promise<String> token = Promise.promise();
        tokenServer.behaving((request, response) -> token.future().onSuccess(response::end));
        concurrently(8, i -> tenant.send(app));
        tokenServer.awaitFirst();
        WorkerPass.await(tenant);

        long underWay = sql.number(
                "select count(lease_id) from postrider.outbox where endpoint_id = ?", TestTenant.idOf(endpoint));
        token.complete(Json.write(Map.of("access_token", "late")));

        assertThat(underWay).isOne();
        receiver.awaitRequests(8);
    }

    @Test
    void a401RenewsTheTokenOnceWithinTheAttempt() {
        configure(Map.of("authMethod", "clientSecretPost"));
        receiver.answering(401, 200, 401);

        JsonNode first = tenant.awaitAttempts(app, tenant.send(app), 1).get(0);
        JsonNode second = tenant.awaitAttempts(app, tenant.send(app), 1).get(0);

        assertThat(first.path("responseStatusCode").asInt()).isEqualTo(200);
        assertThat(second.path("responseStatusCode").asInt()).isEqualTo(401);
        receiver.awaitRequests(4);
        assertThat(bearers()).containsExactly("Bearer token-1", "Bearer token-2", "Bearer token-2", "Bearer token-3");
        assertThat(form(tokenServer.awaitFirst()))
                .containsEntry("client_id", "client")
                .containsEntry("client_secret", CLIENT_SECRET);
        assertThat(api.get(app + "/msg/" + first.path("msgId").asText() + "/attempt/"
                                + first.path("id").asText() + "/headers")
                        .text())
                .contains("authorization")
                .doesNotContain("token-");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void signsAClientAssertionWithAKeyInEitherForm(boolean pem) throws Exception {
        KeyPair keys = Certificates.newKeys("RSA");
        byte[] key = keys.getPrivate().getEncoded();
        String secret = Base64.getEncoder()
                .encodeToString(pem ? Certificates.pem("PRIVATE KEY", key).getBytes(UTF_8) : key);
        configure(Map.of(
                "authMethod",
                "clientSecretJwt",
                "jwtParams",
                Map.of(
                        "secretBase64",
                        secret,
                        "signingAlgorithm",
                        "RS256",
                        "secretId",
                        "key-1",
                        "tokenExpirySecs",
                        60)));

        tenant.awaitDelivery(endpoint, tenant.send(app), "success");

        Map<String, String> form = form(tokenServer.awaitFirst());
        String[] parts = form.get("client_assertion").split("\\.", -1);
        Signature signature = Signature.getInstance("SHA256withRSA");
        signature.initVerify(keys.getPublic());
        signature.update((parts[0] + "." + parts[1]).getBytes(UTF_8));
        assertThat(signature.verify(Base64.getUrlDecoder().decode(parts[2]))).isTrue();
        assertThat(Json.read(Base64.getUrlDecoder().decode(parts[0]), JsonNode.class))
                .isEqualTo(Json.tree("{\"alg\":\"RS256\",\"typ\":\"JWT\",\"kid\":\"key-1\"}"));
        JsonNode claims = Json.read(Base64.getUrlDecoder().decode(parts[1]), JsonNode.class);
        assertThat(Stream.of("iss", "sub", "aud").map(name -> claims.path(name).asText()))
                .containsExactly("client", "client", tokenServer.url());
        assertThat(claims.path("exp").asLong() - claims.path("iat").asLong()).isEqualTo(60);
        assertThat(form).doesNotContainKey("client_secret");
    }

    @Test
    void aRotatedRefreshTokenOutlivesTheCache() {
        configure(Map.of("grantType", "refreshToken", "refreshToken", "refresh-0"));
        tenant.awaitDelivery(endpoint, tenant.send(app), "success");

        api.patch(endpoint, "{'description': 'a new revision'}").expect(200);
        clock.advance(Duration.ofMinutes(10));
        tenant.awaitDelivery(endpoint, tenant.send(app), "success");

        assertThat(tokenServer.awaitRequests(2))
                .extracting(request -> form(request).get("refresh_token"))
                .containsExactly("refresh-0", "refresh-1");
    }

    @Test
    void severalNodesUseARefreshTokenOnlyOnce() {
        configure(Map.of("grantType", "refreshToken", "refreshToken", "refresh-0"));
        String id = TestTenant.idOf(endpoint);
        EndpointSnapshot snapshot = snapshots
                .resolve(List.of(new EndpointRevision(id, Integer.MAX_VALUE)))
                .get(id);
        List<TokenCache> nodes = Stream.generate(() -> fetcher.newCache(
                        snapshot,
                        snapshot.controls().oauth(),
                        null,
                        request -> transport.send(snapshot.account(), snapshot.id(), request)))
                .limit(3)
                .toList();

        List<AccessToken> first = concurrently(
                3,
                i -> nodes.get(i)
                        .get(null)
                        .toCompletionStage()
                        .toCompletableFuture()
                        .join());
        List<AccessToken> renewed = concurrently(
                3,
                i -> nodes.get(i)
                        .get(first.get(i))
                        .toCompletionStage()
                        .toCompletableFuture()
                        .join());

        assertThat(first).extracting(AccessToken::value).containsOnly("token-1");
        assertThat(renewed).extracting(AccessToken::value).containsOnly("token-2");
        assertThat(issued).hasValue(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            401 | {"error": "invalid_client", "error_description": "not s3cret: &+é"} | answered 401 (invalid_client: not ***).
            500 | <html>                                | answered 500.
            200 | <html>                                | not JSON with a usable access_token
            200 | {"access_token": "a\\r\\nx-evil: 1"}  | not JSON with a usable access_token
            """)
    void aFailingTokenServerFailsTheAttemptWithItsReason(int status, String body, String reason) {
        configure(Map.of());
        tokenServer.behaving(
                (request, response) -> response.setStatusCode(status).end(body));

        JsonNode attempt = tenant.awaitAttempts(app, tenant.send(app), 1).get(0);

        assertThat(attempt.path("failure").asText()).isEqualTo("oauth");
        assertThat(attempt.path("response").asText())
                .startsWith("No OAuth token")
                .contains(reason);
        assertThat(receiver.requests()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "clientCredentials, 401",
        "refreshToken, 400",
        "clientCredentials, 200",
        "clientCredentials, 500",
        "clientCredentials, 302"
    })
    void aServerThatDoesNotDecodeBasicCredentialsGetsThemAsTheyAre(String grant, int refusal) {
        configure(Map.of("clientSecret", "a+b/c=", "grantType", grant, "refreshToken", "refresh-0"));
        tokenServer.behaving((request, response) -> {
            boolean known = credentials(request).equals("client:a+b/c=");
            response.setStatusCode(known ? 200 : refusal)
                    .end(known ? "{\"access_token\": \"t\", \"expires_in\": 0}" : "{\"error\": \"invalid_client\"}");
        });

        tenant.awaitDelivery(endpoint, tenant.send(app), "success");
        tenant.awaitDelivery(endpoint, tenant.send(app), "success");

        assertThat(tokenServer.requests())
                .extracting(OauthTest::credentials)
                .containsExactly("client:a%2Bb%2Fc%3D", "client:a+b/c=", "client:a+b/c=");
    }

    @ParameterizedTest
    @CsvSource({
        "a+b, 401, invalid_client, 2",
        "plain, 401, invalid_client, 1",
        "a+b, 400, invalid_grant, 1",
        "a+b, 429, slow_down, 1",
        "a+b, 302, login, 2",
        "a+b, 500, server_error, 1"
    })
    void aTokenServerIsAskedAgainOnlyIfTheEncodingMayBeToBlame(String secret, int status, String error, int requests) {
        configure(Map.of("clientSecret", secret, "grantType", "refreshToken", "refreshToken", "refresh-0"));
        tokenServer.behaving(
                (request, response) -> response.setStatusCode(status).end(Json.write(Map.of("error", error))));

        JsonNode attempt = tenant.awaitAttempts(app, tenant.send(app), 1).get(0);

        assertThat(attempt.path("response").asText()).contains(error);
        assertThat(tokenServer.requests()).hasSize(requests);
    }

    @Test
    void recoversWhenTheTokenServerDoes() {
        configure(Map.of("grantType", "refreshToken", "refreshToken", "refresh-0"));
        tokenServer.answering(503);
        String id = tenant.send(app);
        tenant.awaitAttempts(app, id, 1);

        tokenServer.behaving((request, response) -> response.end("{\"access_token\": \"late\"}"));
        clock.advance(Duration.ofSeconds(6));

        assertThat(receiver.awaitFirst().headers()).containsEntry("authorization", "Bearer late");
    }

    @Test
    void isReadWithoutItsSecretsAndStopsWhenDeleted() {
        api.get(endpoint + "/oauth").expectError(404, "not_found");
        configure(Map.of("extraParams", Map.of("password", "hunter2"), "extraHeaders", Map.of("X-Api-Key", "gateway")));

        assertThat(api.get(endpoint + "/oauth").text())
                .contains("clientSecretBasic", "hunter2")
                .doesNotContain("s3cret", "gateway");
        assertThat(tenant.key("'scopes': ['read']")
                        .get(endpoint + "/oauth-config")
                        .text())
                .contains("\"enabled\":true")
                .doesNotContain("hunter2");

        api.delete(endpoint + "/oauth").expect(204);
        tenant.send(app);
        assertThat(receiver.awaitFirst().headers()).doesNotContainKey("authorization");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"tokenUrl": "https://10.0.0.1/token"}          | tokenUrl
            {"tokenUrl": "https://a:b@login.example.com/"}  | tokenUrl
            {"grantType": "password"}                       | grantType
            {"grantType": "refreshToken"}                   | refreshToken
            {"clientSecret": null}                          | clientSecret
            {"authMethod": "clientSecretJwt"}               | jwtParams
            {"authMethod": "clientSecretJwt", "jwtParams": {"secretBase64": "YWJj", "signingAlgorithm": "RS256"}} | jwtParams.secretBase64
            {"extraParams": {"grant_type": "password"}}     | extraParams.grant_type
            {"extraHeaders": {"Host": "other"}}             | extraHeaders
            """)
    void namesTheFieldThatIsWrong(String changes, String field) {
        api.put(endpoint + "/oauth", settingsWith(Json.tree(changes))).expectInvalid("body." + field);
    }

    @Test
    void aKeyThatSignsOnlyWithPssIsRefused() {
        String key = Certificates.pem(
                "PRIVATE KEY", Certificates.newKeys("RSASSA-PSS").getPrivate().getEncoded());
        Object jwt = Map.of("secretBase64", key, "signingAlgorithm", "RS256");

        api.put(endpoint + "/oauth", settingsWith(Map.of("authMethod", "clientSecretJwt", "jwtParams", jwt)))
                .expectInvalid("body.jwtParams.secretBase64");
    }

    private void configure(Map<String, ?> changes) {
        api.put(endpoint + "/oauth", settingsWith(changes)).expect(204);
    }

    private ObjectNode settingsWith(Object changes) {
        ObjectNode defaults = Json.MAPPER.valueToTree(Map.of(
                "grantType",
                "clientCredentials",
                "authMethod",
                "clientSecretBasic",
                "clientId",
                "client",
                "clientSecret",
                CLIENT_SECRET,
                "tokenUrl",
                tokenServer.url()));
        return defaults.setAll(Json.MAPPER.<ObjectNode>valueToTree(changes));
    }

    private List<String> bearers() {
        return receiver.requests().stream()
                .map(request -> request.headers().get("authorization"))
                .toList();
    }

    private static String credentials(Receiver.Request request) {
        return new String(
                Base64.getDecoder()
                        .decode(request.headers().get("authorization").substring(6)),
                UTF_8);
    }

    private static Map<String, String> form(Receiver.Request request) {
        return Stream.of(request.text().split("&", -1))
                .map(field -> field.split("=", 2))
                .collect(toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
    }
}

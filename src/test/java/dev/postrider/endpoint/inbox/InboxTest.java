package dev.postrider.endpoint.inbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.crypto.Vault;
import dev.postrider.endpoint.UrlPolicy;
import dev.postrider.portal.Visitor;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import dev.postrider.wire.signing.SigningKey;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class InboxTest extends ApiTest {
    @Inject
    InboxCleanup cleanup;

    @Inject
    Vault vault;

    @Inject
    DataSource dataSource;

    private Visitor customer;
    private String page;
    private String endpoint;
    private String url;

    @BeforeEach
    void createInbox() {
        customer = new Visitor(tenant.portal(app, "{}"));
        page = customer.submit(Visitor.pathOf(app) + "/inboxes");
        endpoint = app + "/endpoint/" + page.split("/", -1)[3];
        url = api.get(endpoint).expect(200).path("url").asText();
    }

    @Test
    void aDeliveryIsShownAsVerifiedAndCanBeMadeToFail() {
        String message = tenant.send(app);
        tenant.awaitDelivery(endpoint, message, "success");
        assertThat(customer.page(page)).contains("Signature verified", "order.paid");
        assertThat(newest()).contains("{&quot;amount&quot;: 1}", message).doesNotContain("Host");

        customer.submit(page + "/answer", "status", "503");
        assertThat(tenant.awaitAttempts(app, tenant.send(app), 1)
                        .get(0)
                        .path("responseStatusCode")
                        .asInt())
                .isEqualTo(503);
        assertThat(customer.complaints(page + "/answer", "status", "100")).containsOnlyKeys("status");
    }

    @Test
    void aScriptCannotTakeAnEndpointsSecretsToAnInbox() {
        Receiver tokens = new Receiver();
        tokens.behaving((request, response) -> response.end("{\"access_token\": \"t\", \"token_type\": \"Bearer\"}"));
        String other = tenant.app();
        String diverted = tenant.endpoint(other, receiver, "'headers': {'X-Room': 'hush'}");
        api.patch(diverted, Map.of("url", receiver.url().replace("//", "//user:password@")))
                .expect(200);
        String code = "function handler(w) { w.url += '%s'; return w; }"
                .formatted(URI.create(url).getPath());
        api.patch(diverted + "/transformation", Map.of("code", code, "enabled", true))
                .expect(204);
        api.put(diverted + "/oauth", """
                {'grantType': 'clientCredentials', 'authMethod': 'clientSecretPost', 'clientId': 'a',
                 'clientSecret': 'b', 'tokenUrl': '%s'}""".formatted(tokens.url())).expect(204);

        tenant.awaitDelivery(diverted, tenant.send(other), "success");

        assertThat(newest()).doesNotContainIgnoringCase("x-room").doesNotContainIgnoringCase("authorization");
        assertThat(tokens.requests()).isEmpty();
    }

    @Test
    void aCustomValueOfAStandardHeaderIsASecret() {
        Visitor reader = new Visitor(tenant.portal(app, "{'capabilities': ['ViewBase']}"));
        tenant.awaitDelivery(endpoint, tenant.send(app), "success");
        assertThat(reader.page(page + "/" + requests().get(0))).contains("Postrider/");

        api.put(endpoint + "/headers", "{'headers': {'accept': 'hush-1', 'User-Agent': 'hush-2'}}")
                .expect(204);
        tenant.awaitDelivery(endpoint, tenant.send(app), "success");

        assertThat(newest()).contains("hush-1", "hush-2");
        assertThat(reader.page(page + "/" + requests().get(0))).doesNotContain("hush");
    }

    @Test
    void anInboxThatIsLockedOrCannotBeRemovedHoldsUpNoOther() throws SQLException {
        String locked = TestTenant.idOf(endpoint);
        String failing = customer.submit(Visitor.pathOf(app) + "/inboxes").split("/", -1)[3];
        customer.submit(Visitor.pathOf(app) + "/inboxes");
        sql.execute("create table public.pin (endpoint_id text references postrider.inbox (endpoint_id))");
        try (Connection holder = dataSource.getConnection();
                Statement statement = holder.createStatement()) {
            sql.execute("insert into public.pin values (?)", failing);
            statement.execute("begin; select from postrider.endpoint where id = '" + locked + "' for update");
            clock.advance(Inboxes.LIFETIME);
            cleanup.run();
            statement.execute("rollback");

            assertThat(api.list(app + "/endpoint", "id")).containsExactlyInAnyOrder(locked, failing);
        } finally {
            sql.execute("drop table public.pin");
        }

        cleanup.run();
        assertThat(api.list(app + "/endpoint")).isEmpty();
    }

    @Test
    void aNodeWithAnotherPublicUrlStillDeliversInProcess() {
        api.patch(endpoint, Map.of("url", receiver.url() + URI.create(url).getPath()))
                .expect(200);
        tenant.awaitDelivery(endpoint, tenant.send(app), "success");
        assertThat(kept()).isEqualTo(1);
        assertThat(receiver.requests()).isEmpty();
    }

    @Test
    void anotherInstallationsInboxIsReachedOverTheNetwork() {
        api.patch(endpoint, Map.of("url", receiver.url() + "/inbox/" + UrlPolicy.newInboxToken()))
                .expect(200);
        String message = tenant.send(app);
        assertThat(receiver.awaitFirst().messageId()).isEqualTo(message);
    }

    @Test
    void requestsFromOutsideAreJudgedByTheirSignature() {
        long now = clock.instant().getEpochSecond();
        assertThat(post("{}", Map.of()).status()).isEqualTo(200);
        post("{}", signed("{}", now));
        post("{ }", signed("{}", now));
        post("{}", signed("{}", now - 600));
        assertThat(Visitor.find(customer.page(page), ">(Not signed|Signature [a-z ]+|Timestamp [a-z ]+)<"))
                .containsExactly(
                        "Timestamp too old or new", "Signature does not match", "Signature verified", "Not signed");
        assertThat(api.withToken(null).get(URI.create(url).getPath()).status()).isEqualTo(405);
        assertThat(api.withToken(null)
                        .post("/inbox/" + UrlPolicy.newInboxToken(), "{}")
                        .status())
                .isEqualTo(404);
    }

    @Test
    void credentialsAreNotKept() {
        post("{}", Map.of("Authorization", "Bearer hush", "Cookie", "a=hush", "X-Custom", "visible"));
        String stored = sql.one(
                "select headers from postrider.inbox_request where endpoint_id = ?",
                row -> new String(vault.open(row.bytes("headers")), UTF_8),
                TestTenant.idOf(endpoint));
        assertThat(List.of(stored, newest()))
                .allSatisfy(text ->
                        assertThat(text).contains("Authorization", "visible").doesNotContain("hush"));
    }

    @Test
    void everythingIsBounded() {
        post("x".repeat(InboxReceiver.MOST_KEPT_BODY_BYTES) + "THE END", Map.of());
        assertThat(newest()).contains("cut off").doesNotContain("THE END");
        assertThat(post("x".repeat((2 << 20) + 1), Map.of()).status()).isEqualTo(413);

        IntStream.range(0, InboxReceiver.MOST_KEPT).forEach(i -> post("number " + i, Map.of()));
        assertThat(kept()).isEqualTo(InboxReceiver.MOST_KEPT);
        assertThat(newest()).contains("number 99");

        clock.advanceTo(clock.instant().truncatedTo(ChronoUnit.MINUTES).plusSeconds(61));
        post("{}", Map.of());
        sql.execute(
                "update postrider.inbox set requests_in_minute = requests_in_minute + ? where endpoint_id = ?",
                InboxReceiver.MOST_PER_MINUTE - 2,
                TestTenant.idOf(endpoint));
        assertThat(List.of(post("{}", Map.of()).status(), post("{}", Map.of()).status()))
                .containsExactly(200, 429);
        clock.advance(Duration.ofMinutes(1));
        assertThat(post("{}", Map.of()).status()).isEqualTo(200);

        String create = Visitor.pathOf(app) + "/inboxes";
        assertThat(concurrently(4, i -> customer.post(create).status())).containsExactlyInAnyOrder(204, 204, 400, 400);
    }

    @Test
    void aRequestGoesWithItsMessagesPayload() {
        String expunged = tenant.send(app);
        String expiring = tenant.send(app, "{'eventType': 'a', 'payload': {}, 'payloadRetentionHours': 1}");
        String lasting = tenant.send(app);
        List.of(expunged, expiring, lasting).forEach(message -> tenant.awaitDelivery(endpoint, message, "success"));

        api.delete(app + "/msg/" + expunged + "/content").expect(204);
        clock.advance(Duration.ofHours(2));

        assertThat(requests()).hasSize(1);
        assertThat(newest()).contains(lasting);
        cleanup.run();
        assertThat(kept()).isEqualTo(1);
    }

    @Test
    void anOldInboxGoesWithItsEndpointUnlessThatHasARealUrlByNow() {
        String reused = app + "/endpoint/"
                + customer.submit(Visitor.pathOf(app) + "/inboxes").split("/", -1)[3];
        api.patch(reused, Map.of("url", receiver.url())).expect(200);
        post("{}", Map.of());

        clock.advance(Inboxes.LIFETIME);
        assertThat(post("{}", Map.of()).status()).isEqualTo(404);
        cleanup.run();

        assertThat(api.list(app + "/endpoint", "id")).containsExactly(TestTenant.idOf(reused));
        assertThat(kept()).isZero();
    }

    private Api.Answer post(String body, Map<String, String> headers) {
        return api.withToken(null).call("POST", URI.create(url).getPath(), body, headers);
    }

    private Map<String, String> signed(String body, long timestamp) {
        String signature = SigningKey.parse(tenant.secret(endpoint)).sign("mine", timestamp, body.getBytes(UTF_8));
        return Map.of(
                "webhook-id", "mine", "webhook-timestamp", Long.toString(timestamp), "webhook-signature", signature);
    }

    private List<String> requests() {
        return Visitor.find(customer.page(page), "id=\"request-(\\d+)");
    }

    private String newest() {
        return customer.page(page + "/" + requests().get(0));
    }

    private long kept() {
        return sql.number(
                "select count(*) from postrider.inbox_request where endpoint_id = ?", TestTenant.idOf(endpoint));
    }
}

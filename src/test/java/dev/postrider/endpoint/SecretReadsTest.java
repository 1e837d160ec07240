package dev.postrider.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.portal.Visitor;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class SecretReadsTest extends ApiTest {
    private static final Map<String, String> SECRET_BY_ACTION = Map.of(
            "endpoint.url.read", "url-password",
            "endpoint.headers.read", "header-value",
            "endpoint.variables.read", "variable-value",
            "endpoint.oauth.read", "oauth-parameter");

    private String endpoint;
    private String message;
    private String attempt;

    @BeforeEach
    void createAnEndpointWithEachKindOfSecret() {
        endpoint = tenant.endpoint(app, receiver, "'headers': {'X-Room': 'header-value'}");
        api.patch(endpoint, Map.of("url", receiver.url().replace("//", "//user:url-password@")))
                .expect(200);
        api.patch(endpoint + "/transformation", """
                {'code': 'function handler(w) { w.payload = w.headers = w.env; return w; }', 'enabled': true,
                 'variables': {'KEY': 'variable-value'}}""").expect(204);
        message = tenant.send(app);
        attempt = tenant.awaitAttempts(app, message, 1).get(0).path("id").asText();
        api.put(endpoint + "/oauth", """
                {'grantType': 'clientCredentials', 'authMethod': 'clientSecretPost', 'clientId': 'a',
                 'clientSecret': 'b', 'tokenUrl': '%s', 'extraParams': {'key': 'oauth-parameter'}}""".formatted(new Receiver().url())).expect(204);
    }

    @Test
    void eachAnswerThatShowsASecretIsAuditedAsSuch() {
        assertThat(reads().stream().flatMap(read -> shownAndAudited(api, read).stream()))
                .containsAll(SECRET_BY_ACTION.keySet());
    }

    @Test
    void whoeverMayNotSeeThemLeavesNoEntry() {
        Api reader = tenant.key("'scopes': ['read']");

        assertThat(reads())
                .allSatisfy(read -> assertThat(shownAndAudited(reader, read)).isEmpty());
    }

    @Test
    void norDoesAnEndpointThatHasNothingToShow() {
        api.delete(endpoint + "/oauth").expect(204);
        api.patch(endpoint + "/transformation", "{'variables': null}").expect(204);
        api.put(endpoint + "/headers", "{'headers': {'Authorization': 'never shown'}}")
                .expect(204);
        api.patch(endpoint, Map.of("url", receiver.url())).expect(200);
        clock.advance(Duration.ofMinutes(2));
        message = tenant.send(app);
        attempt = tenant.awaitAttempts(app, message, 1).get(0).path("id").asText();
        api.delete(app + "/msg/" + message + "/content").expect(204);

        assertThat(reads())
                .allSatisfy(read -> assertThat(shownAndAudited(api, read)).isEmpty());
    }

    private List<Function<Api, String>> reads() {
        String pages = "app/" + TestTenant.idOf(app) + "/endpoints/" + TestTenant.idOf(endpoint);
        String messagePage = Visitor.pathOf(app) + "/messages/" + message;
        return List.of(
                caller -> caller.get(app + "/endpoint").text(),
                caller -> caller.get(endpoint).text(),
                caller -> caller.patch(endpoint, "{'description': 'new'}").text(),
                caller -> caller.get(endpoint + "/headers").text(),
                caller -> caller.get(endpoint + "/transformation").text(),
                caller -> caller.patch(endpoint + "/transformation", "{'enabled': true}")
                        .text(),
                caller -> caller.get(endpoint + "/oauth").text(),
                caller -> caller.get(endpoint + "/oauth-config").text(),
                caller -> caller.get(app + "/msg/" + message + "/endpoint").text(),
                caller -> caller.get(app + "/msg/" + message + "/attempt/" + attempt + "/headers")
                        .text(),
                caller -> caller.post(endpoint + "/transformation/simulate", "{'eventType': 'a', 'payload': {}}")
                        .text(),
                caller -> caller.post(endpoint + "/test", "{'eventType': 'svix.ping', 'dryRun': true}")
                        .text(),
                caller -> new Visitor(caller).page(messagePage),
                caller -> new Visitor(caller).page(messagePage + "/attempts/" + attempt),
                caller -> new Visitor(caller).page(pages),
                caller -> new Visitor(caller).page(pages + "/settings"),
                caller -> new Visitor(caller).page(pages + "/security"),
                caller -> new Visitor(caller).page(pages + "/transformation"));
    }

    /** Checks that what the answer shows is just what the audit log notes, and gives those actions. */
    private Set<String> shownAndAudited(Api caller, Function<Api, String> read) {
        sql.execute("delete from postrider.audit_entry where tenant_id = ?", tenant.id());
        String answer = read.apply(caller);
        Set<String> shown = new TreeSet<>(SECRET_BY_ACTION.keySet());
        shown.removeIf(action -> !answer.contains(SECRET_BY_ACTION.get(action)));

        assertThat(api.list("/api/v1/audit-log?target_id=" + TestTenant.idOf(endpoint), "action"))
                .as(answer)
                .filteredOn(action -> action.endsWith(".read"))
                .containsExactlyInAnyOrderElementsOf(shown);
        return shown;
    }
}

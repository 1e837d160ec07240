package dev.postrider.endpoint.transformation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.crypto.Vault;
import dev.postrider.base.paging.Slice;
import dev.postrider.portal.Visitor;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.TestTenant;
import dev.postrider.wire.signing.SigningKey;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class ScriptOutputTest extends ApiTest {
    /** What the scripts below make of their variable, which no search for its value would find. */
    private static final String DISGUISED = "open-sesame";

    private static final String IN_URL = "w.url += '/' + key;";

    @Inject
    Vault vault;

    private String endpoint;
    private Api restricted;

    @BeforeEach
    void createEndpoint() {
        endpoint = tenant.endpoint(app, receiver);
        restricted = tenant.portal(app, "{'capabilities': ['ViewBase', 'CreateAttempts', 'ManageTransformations']}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                IN_URL,
                "throw new Error(key);",
                "w.headers = {[key]: '1'};",
                "w.headers = {[key]: {}};",
                "w.headers = {'user-agent': key};",
                "w.payload = 'echo in the body ' + key;",
                "w.payload = 'echo in a header ' + key;"
            })
    void noAttemptAndNoTestShowsIt(String statements) {
        receiver.behaving((request, response) -> {
            if (request.text().contains("header")) {
                response.putHeader("x-echo", request.text()).end();
            } else {
                response.end(request.text());
            }
        });
        transform(endpoint, statements);
        String message = sent();

        assertThat(history(api, message)).contains(DISGUISED);
        assertThat(history(restricted, message)).doesNotContain(DISGUISED, "v1,");
        assertThat(trials(api)).contains(DISGUISED);
        assertThat(trials(restricted)).doesNotContain(DISGUISED, "v1,");
    }

    @Test
    void whatIsLeftOfAnAttemptSaysHowItWentAndWhyTheRestIsHidden() {
        receiver.answering(418);
        transform(endpoint, IN_URL);

        JsonNode attempt = restricted.list(app + "/attempt/msg/" + sent()).get(0);

        assertThat(attempt.path("responseStatusCode").asInt()).isEqualTo(418);
        assertThat(attempt.path("url").asText()).isEqualTo(receiver.url());
        assertThat(attempt.path("response").asText()).contains("variables", "ViewEndpointSecret");
    }

    @Test
    void eachAnswerThatShowsItIsAuditedOnce() {
        transform(endpoint, IN_URL);
        sent();
        String message = sent();
        String attempt = api.list(app + "/attempt/msg/" + message, "id").get(0);
        String path = app + "/msg/" + message + "/attempt/" + attempt;

        for (Consumer<Api> read : List.<Consumer<Api>>of(
                caller -> caller.list(app + "/attempt/endpoint/" + TestTenant.idOf(endpoint)),
                caller -> caller.list(app + "/attempt/msg/" + message),
                caller -> caller.get(path).expect(200),
                caller -> caller.get(path + "/headers").expect(200),
                caller -> new Visitor(caller)
                        .page(Visitor.pathOf(app) + "/messages/" + message + "/attempts/" + attempt))) {
            assertThat(variableReadsOf(() -> read.accept(restricted))).isZero();
            assertThat(variableReadsOf(() -> read.accept(api))).isOne();
        }
    }

    @Test
    void hiddenVariablesKeepTheirOrder() {
        api.patch(endpoint + "/transformation", "{'variables': {'A': 'first', 'B': 'second'}}")
                .expect(204);

        restricted
                .patch(endpoint + "/transformation", "{'variables': {'B': '********', 'A': '********'}}")
                .expect(204);

        assertThat(api.get(endpoint + "/transformation").json().path("variables"))
                .hasToString("{\"A\":\"first\",\"B\":\"second\"}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'variables': null}",
                "{'enabled': false}",
                "{'code': null, 'variables': null, 'enabled': false}"
            })
    void attemptsAreHiddenForJustTheTimeThatTheScriptRanWithVariables(String removal) {
        String before = sent();
        clock.advance(Duration.ofMinutes(2));
        transform(endpoint, IN_URL);
        String during = sent();
        restricted.patch(endpoint + "/transformation", removal).expect(204);
        clock.advance(Duration.ofMinutes(2));
        String after = sent();

        assertThat(history(restricted, during)).doesNotContain(DISGUISED);
        for (String message : List.of(before, after)) {
            assertThat(restricted.list(app + "/attempt/msg/" + message, "response"))
                    .containsExactly("ok");
        }
    }

    @Test
    void theyStayHiddenWhenTheEndpointIsDeleted() {
        transform(endpoint, IN_URL);
        clock.advance(Duration.ofMinutes(2));
        String message = sent();
        api.delete(endpoint).expect(204);

        assertThat(history(api, message)).contains(DISGUISED);
        assertThat(history(restricted, message)).doesNotContain(DISGUISED);
    }

    @Test
    void soAreThoseOfAScriptThatAnOlderNodeSaved() {
        transform(endpoint, IN_URL);
        sql.execute("delete from postrider.variable_use where endpoint_id = ?", TestTenant.idOf(endpoint));
        String message = sent();

        assertThat(history(restricted, message)).doesNotContain(DISGUISED);
        clock.advance(Duration.ofMinutes(2));
        api.patch(endpoint + "/transformation", "{'variables': null}").expect(204);
        assertThat(history(restricted, message)).doesNotContain(DISGUISED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theMigrationFindsScriptsThatWereGoneBeforeIt(boolean deleted) throws IOException {
        transform(endpoint, IN_URL);
        String message = sent();
        String plain = tenant.endpoint(app, receiver);
        api.patch(plain + "/transformation", "{'code': 'function handler(w) { return w; }', 'enabled': true}")
                .expect(204);
        (deleted ? api.delete(endpoint) : api.patch(endpoint + "/transformation", "{'variables': null}")).expect(204);
        sql.execute("delete from postrider.variable_use where tenant_id = ?", tenant.id());
        assertThat(history(restricted, message)).contains(DISGUISED);

        String migration = Files.readString(Path.of("src/main/resources/db/migration/V8__variable_use.sql"));
        sql.execute(migration.substring(migration.indexOf("insert into")).replace(";", " on conflict do nothing"));

        assertThat(history(restricted, message)).doesNotContain(DISGUISED);
        tenant.awaitDelivery(plain, tenant.send(app), "success");
        assertThat(restricted.list(app + "/attempt/endpoint/" + TestTenant.idOf(plain), "response"))
                .containsExactly("ok");
    }

    @Test
    void aScriptWithoutVariablesHidesNothing() {
        api.patch(endpoint + "/transformation", """
                {'code': 'function handler(w) { w.url += `/plain`; return w; }', 'enabled': true}""").expect(204);
        String attempts = app + "/attempt/msg/" + sent();

        assertThat(restricted.list(attempts)).isEqualTo(api.list(attempts));
        assertThat(restricted
                        .post(endpoint + "/test", "{}")
                        .expect(200)
                        .at("/response/body")
                        .asText())
                .isEqualTo("ok");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noInboxShowsIt(boolean ownScript) {
        String page = newInbox();
        String inbox = inboxOf(page);
        transform(
                ownScript ? inbox : endpoint,
                "w.url = '%s'; w.payload = key; w.headers = {[key]: '1', 'user-agent': key, 'content-type': key};"
                        .formatted(urlOf(inbox)));
        tenant.awaitAttempts(app, tenant.send(app), 2);

        assertThat(captures(api, page)).contains(DISGUISED);
        assertThat(variableReadsOf(() -> captures(api, page))).isOne();
        assertThat(captures(restricted, page)).doesNotContain(DISGUISED);
        assertThat(captures(restricted, page).contains("amount"))
                .as("the inbox's own delivery shows, unless a script made it")
                .isEqualTo(!ownScript);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noInboxShowsItWhateverTheSendersSecretEvenOnceTheSenderIsErased(boolean sameSecret) {
        String page = newInbox();
        String other = tenant.app();
        String sender = senderTo(inboxOf(page), other, sameSecret);
        transform(sender, "w.payload = key;");
        tenant.awaitAttempts(other, tenant.send(other), 1);

        assertThat(captures(restricted, page)).doesNotContain(DISGUISED);
        erase(other);
        assertThat(captures(restricted, page)).doesNotContain(DISGUISED).contains("Hidden");
        assertThat(captures(api, page)).contains(DISGUISED);
    }

    @Test
    void anInboxShowsWhatAnEndpointWithoutVariablesSent() {
        transform(endpoint, IN_URL);
        String page = newInbox();
        String other = tenant.app();
        senderTo(inboxOf(page), other, false);
        tenant.awaitAttempts(other, tenant.send(other), 1);

        assertThat(captures(restricted, page)).contains("amount");
        assertThat(variableReadsOf(() -> captures(api, page))).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSignedRequestOverHttpMayBeAnyScripts(boolean sameSecret) {
        String page = newInbox();
        String inbox = inboxOf(page);
        String secret = tenant.secret(sameSecret ? inbox : endpoint);
        post(inbox, "before-any-script", secret);
        assertThat(captures(restricted, page)).contains("before-any-script");

        String other = tenant.app();
        transform(tenant.endpoint(other, receiver), IN_URL);
        post(inbox, DISGUISED, secret);
        api.withToken(null).post(URI.create(urlOf(inbox)).getPath(), "not-signed");
        erase(other);

        assertThat(captures(restricted, page)).doesNotContain(DISGUISED).contains("not-signed");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whatAnOlderNodeCapturedIsJudgedByItsSignature(boolean ownScript) {
        String page = newInbox();
        String inbox = inboxOf(page);
        transform(ownScript ? inbox : endpoint, "w.url = '%s'; w.payload = key;".formatted(urlOf(inbox)));
        tenant.awaitAttempts(app, tenant.send(app), 2);
        sql.execute(
                "update postrider.inbox_request set headers = ? where endpoint_id = ?",
                vault.sealJson(Map.of("headers", List.of())),
                TestTenant.idOf(inbox));

        assertThat(captures(api, page)).contains(DISGUISED);
        assertThat(captures(restricted, page)).doesNotContain(DISGUISED);
        assertThat(captures(restricted, page).contains("amount")).isEqualTo(!ownScript);
    }

    @Test
    void aPageEndsByTheUrlsThatItShows() {
        int urlBytes = 65_000;
        int fitting = Slice.FULL_PAGE_BYTES / urlBytes + 1;
        transform(endpoint, IN_URL);
        List<String> messages =
                Stream.generate(() -> tenant.send(app)).limit(fitting + 3).toList();
        String path = app + "/attempt/endpoint/" + TestTenant.idOf(endpoint) + "?limit=250";
        messages.forEach(message -> tenant.awaitAttempts(app, message, 1));
        String url = receiver.url() + "/" + "u".repeat(urlBytes - receiver.url().length() - 1);
        api.patch(endpoint, Map.of("url", url)).expect(200);
        List<String> all = api.get(path).expect(200).path("data").findValuesAsText("id");
        assertThat(all).hasSize(fitting + 3);

        JsonNode first = restricted.get(path).expect(200);
        JsonNode second = restricted
                .get(path + "&iterator=" + first.path("iterator").asText())
                .expect(200);
        JsonNode back =
                restricted.get(path + "&iterator=-" + all.get(all.size() - 1)).expect(200);

        assertThat(first.path("data").size()).isEqualTo(fitting);
        assertThat(first.findValuesAsText("url")).containsOnly(url);
        List<String> seen = new ArrayList<>(first.findValuesAsText("id"));
        seen.addAll(second.findValuesAsText("id"));
        assertThat(seen).isEqualTo(all);
        assertThat(back.findValuesAsText("id")).isEqualTo(all.subList(2, all.size() - 1));
        assertThat(List.of(first, second, back))
                .map(page -> page.path("done").asBoolean())
                .containsExactly(false, true, false);
    }

    private String newInbox() {
        return new Visitor(tenant.portal(app, "{}")).submit(Visitor.pathOf(app) + "/inboxes");
    }

    private String inboxOf(String page) {
        return app + "/endpoint/" + page.split("/", -1)[3];
    }

    private String urlOf(String path) {
        return api.get(path).expect(200).path("url").asText();
    }

    private String senderTo(String inbox, String application, boolean sameSecret) {
        Map<String, String> fields =
                Map.of("url", urlOf(inbox), "secret", tenant.secret(sameSecret ? inbox : endpoint));
        return application + "/endpoint/"
                + api.post(application + "/endpoint", fields)
                        .expect(201)
                        .path("id")
                        .asText();
    }

    /** Deletes the only application with a script, and forgets that script as its erasure would. */
    private void erase(String application) {
        api.delete(application).expect(204);
        sql.execute("delete from postrider.variable_use where tenant_id = ?", tenant.id());
    }

    private void post(String inbox, String body, String secret) {
        long now = clock.instant().getEpochSecond();
        String signature = SigningKey.parse(secret).sign("mine", now, body.getBytes(UTF_8));
        Map<String, String> headers =
                Map.of("webhook-id", "mine", "webhook-timestamp", Long.toString(now), "webhook-signature", signature);
        assertThat(api.withToken(null)
                        .call("POST", URI.create(urlOf(inbox)).getPath(), body, headers)
                        .status())
                .isEqualTo(200);
    }

    private void transform(String path, String statements) {
        String code =
                "function handler(w) { const key = String(w.env.KEY).toLowerCase().replace(' ', '-'); %s return w; }";
        api.patch(
                        path + "/transformation",
                        Map.of(
                                "code",
                                code.formatted(statements),
                                "enabled",
                                true,
                                "variables",
                                Map.of("KEY", "OPEN SESAME")))
                .expect(204);
    }

    private long variableReadsOf(Runnable reading) {
        sql.execute("delete from postrider.audit_entry where tenant_id = ?", tenant.id());
        reading.run();
        return sql.number(
                "select count(*) from postrider.audit_entry where tenant_id = ? and action = 'endpoint.variables.read'",
                tenant.id());
    }

    private String sent() {
        String message = tenant.send(app);
        tenant.awaitAttempts(app, message, 1);
        return message;
    }

    /** Every answer and page about the message's attempts. */
    private String history(Api caller, String message) {
        String path = app + "/msg/" + message;
        String attempt = api.list(path + "/attempt", "id").get(0);
        String page = Visitor.pathOf(app) + "/messages/" + message;
        return String.join(
                "\n",
                caller.get(app + "/attempt/endpoint/" + TestTenant.idOf(endpoint))
                        .text(),
                caller.get(app + "/attempt/msg/" + message).expect(200).toString(),
                caller.get(path + "/attempt").expect(200).toString(),
                caller.get(path + "/endpoint/" + TestTenant.idOf(endpoint) + "/attempt")
                        .expect(200)
                        .toString(),
                caller.get(path + "/attempt/" + attempt).expect(200).toString(),
                caller.get(path + "/attempt/" + attempt + "/headers")
                        .expect(200)
                        .toString(),
                new Visitor(caller).page(page),
                new Visitor(caller).page(page + "/attempts/" + attempt));
    }

    private String trials(Api caller) {
        return String.join(
                "\n",
                caller.post(endpoint + "/test", "{}").expect(200).toString(),
                caller.post(endpoint + "/test", "{'dryRun': true}").expect(200).toString(),
                caller.post(endpoint + "/transformation/simulate", "{}")
                        .expect(200)
                        .toString(),
                new Visitor(caller).ask(Visitor.pathOf(endpoint) + "/testing"));
    }

    private static String captures(Api caller, String page) {
        Visitor visitor = new Visitor(caller);
        return Visitor.find(visitor.page(page), "id=\"request-(\\d+)").stream()
                .map(number -> visitor.page(page + "/" + number))
                .reduce("", String::concat);
    }
}

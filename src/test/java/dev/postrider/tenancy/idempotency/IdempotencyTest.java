package dev.postrider.tenancy.idempotency;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.crypto.Vault;
import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class IdempotencyTest extends ApiTest {
    private static final String APPS = "/api/v1/app";
    private static final String MESSAGE = "{'eventType': 'a', 'payload': {'n': 1}}";

    @Inject
    Vault vault;

    @Test
    void aRepeatGetsTheFirstAnswerFor24HoursWhateverItsBody() {
        Map<String, String> bodies = Map.of(APPS, "{'name': 'a'}", app + "/msg", MESSAGE);
        Map<String, Api.Answer> first =
                bodies.keySet().stream().collect(toMap(path -> path, path -> post(api, path, bodies.get(path))));

        clock.advance(Duration.ofHours(23));
        bodies.forEach((path, body) -> assertThat(post(api, path, body.replace("'a'", "'b'"))
                        .expect(first.get(path).status()))
                .isEqualTo(first.get(path).json()));
        clock.advance(Duration.ofHours(1));
        bodies.forEach((path, body) -> assertThat(
                        post(api, path, body).expect(first.get(path).status()).path("id"))
                .isNotEqualTo(first.get(path).json().path("id")));
    }

    @Test
    void theAnswerOfAnExportOrADryRunIsNotStored() {
        String openApi = "/api/v1/event-type/import/openapi";
        String document = "{'spec': {'webhooks': {'a': {'post': {}}}}, 'dryRun': %s}";
        String stored = "select count(*) from postrider.idempotency_key where owner_id = ?";

        post(api, "/api/v1/environment/export", null).expect(200);
        post(api, openApi, document.formatted(true)).expect(200);
        assertThat(sql.number(stored, tenant.id())).isZero();

        post(api, openApi, document.formatted(false)).expect(200);
        assertThat(sql.number(stored, tenant.id())).isOne();
    }

    @Test
    void aLongAnswerIsRepeatedWhole() {
        String body = "{'name': 'a', 'description': '', 'schemas': {'1': {'title': '" + "xyz".repeat(70_000) + "'}}}";

        assertThat(post(api, "/api/v1/event-type", body).expect(201))
                .isEqualTo(post(api, "/api/v1/event-type", body).expect(201));
    }

    @Test
    void concurrentDuplicatesWriteOnce() {
        Map.of(app + "/endpoint", "{'url': '" + receiver.url() + "'}", app + "/msg", MESSAGE)
                .forEach((path, body) -> {
                    List<Api.Answer> answers = concurrently(8, i -> post(api, path, body));

                    assertThat(answers)
                            .allMatch(answer -> answer.status() < 300)
                            .extracting(Api.Answer::json)
                            .containsOnly(answers.get(0).json());
                    assertThat(api.list(path)).hasSize(1);
                });
    }

    @Test
    void aKeyBelongsToItsTokenPathAndQuery() {
        post(api, APPS, "{'name': 'a'}").expect(201);
        post(api, APPS + "?get_if_exists=false", "{'name': 'a'}").expect(201);
        post(tenant.key("'scopes': ['manage']"), APPS, "{'name': 'a'}").expect(201);

        assertThat(api.list(APPS)).hasSize(4);
    }

    @Test
    void aRefusalFreesTheKey() {
        api.patch(app, "{'uid': 'taken'}").expect(200);
        post(api, APPS, "{'name': 'a', 'uid': 'taken'}").expect(409);
        post(api, APPS, "{'name': 'a'}").expect(201);

        String withEventId = "{'eventType': 'a', 'eventId': 'e1', 'payload': {}}";
        String earlier = tenant.send(app, withEventId);
        post(api, app + "/msg", withEventId).expect(409);
        assertThat(post(api, app + "/msg", MESSAGE).expect(202).path("id").asText())
                .isNotEqualTo(earlier);
    }

    @Test
    void aRepeatedRotationRotatesOnce() {
        String endpoint = tenant.endpoint(app, receiver);
        post(api, endpoint + "/secret/rotate", null).expect(204);
        String secret = tenant.secret(endpoint);

        post(api, endpoint + "/secret/rotate", null).expect(204);

        assertThat(tenant.secret(endpoint)).isEqualTo(secret);
    }

    @Test
    void aStoredAnswerThatHoldsASecretIsEncrypted() {
        String token = post(api, "/api/v1/key", "{'name': 'new'}")
                .expect(201)
                .path("token")
                .asText();

        byte[] stored = sql.one(
                "select answer from postrider.idempotency_key where owner_id = ?",
                row -> row.bytes("answer"),
                tenant.id());

        assertThat(new String(stored, StandardCharsets.ISO_8859_1)).doesNotContain(token);
        assertThat(new String(vault.open(stored), UTF_8)).contains(token);
        assertThat(post(api, "/api/v1/key", "{'name': 'new'}")
                        .expect(201)
                        .path("token")
                        .asText())
                .isEqualTo(token);
    }

    private static Api.Answer post(Api client, String path, String body) {
        return client.call("POST", path, body, Map.of("Idempotency-Key", "the key"));
    }
}

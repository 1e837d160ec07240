package dev.postrider.message.polling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.OpenTransaction;
import dev.postrider.testing.Seed;
import dev.postrider.testing.TestTenant;
import dev.postrider.testing.WorkerPass;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A {@code postrider.send} whose transaction commits after something has happened to its polling endpoint. */
@QuarkusTest
class LateCommitTest extends ApiTest {
    private String endpoint;
    private String consumer;

    @BeforeEach
    void createPollingEndpoint() {
        String id = api.post(app + "/destination", "{'type': 'pollingEndpoint'}")
                .expect(201)
                .path("id")
                .asText();
        endpoint = app + "/endpoint/" + id;
        consumer = app + "/polling-endpoint/" + id + "/consumer/c?starting_position=latest";
    }

    @Test
    void reachesAConsumerThatBeganBehindABacklog() throws SQLException {
        try (OpenTransaction open = new OpenTransaction(settings, "select")) {
            List<String> late = open.texts(send("null"));
            Seed.backlog(sql::execute, endpoint, 1001, clock.instant());
            assertThat(api.list(consumer)).isEmpty();
            open.commit();

            assertThat(api.list(consumer, "id")).isEqualTo(late);
        }
    }

    @Test
    void reachesAConsumerThatBeganDuringAPause() throws SQLException {
        api.patch(endpoint + "/delivery", "{'paused': true}").expect(200);
        Seed.backlog(sql::execute, endpoint, 3, clock.instant().minusSeconds(60));
        try (OpenTransaction open = new OpenTransaction(settings, "select")) {
            List<String> late = open.texts(send("null"));
            assertThat(api.list(consumer)).isEmpty();
            open.commit();
            api.patch(endpoint + "/delivery", "{'paused': false}").expect(200);

            assertThat(api.list(consumer, "id")).isEqualTo(late);
        }
    }

    @Test
    void endsAtEveryEndpointThatWasDeletedMeanwhileWhateverItsTime() throws SQLException {
        String pushed = tenant.endpoint(app, receiver);
        try (OpenTransaction open = new OpenTransaction(settings, "select")) {
            String late = open.texts(send("now() + interval '20 hours'")).get(0);
            api.delete(endpoint).expect(204);
            api.delete(pushed).expect(204);
            WorkerPass.await(tenant);
            open.commit();

            Eventually.holds(() -> assertThat(api.list(app + "/msg/" + late + "/endpoint", "endReason"))
                    .containsExactly("endpoint_deleted", "endpoint_deleted"));
        }
    }

    private String send(String deliverAt) {
        return "select postrider.send('%s', '%s', 'a', '{}', deliver_at => %s)"
                .formatted(tenant.id(), TestTenant.idOf(app), deliverAt);
    }
}

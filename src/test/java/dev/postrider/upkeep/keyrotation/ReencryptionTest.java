package dev.postrider.upkeep.keyrotation;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.json.Json;
import dev.postrider.tenancy.task.TaskType;
import dev.postrider.tenancy.task.TaskWork;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Seed;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ReencryptionTest extends ApiTest {
    @Inject
    Reencryption reencryption;

    @Test
    void aStepEndsEarlyOnLargeValues() {
        String endpoint = tenant.endpoint(app, receiver);
        Map<String, String> headers =
                IntStream.range(0, 64).boxed().collect(toMap(n -> "X-" + n, n -> "x".repeat(4096)));
        api.put(endpoint + "/headers", Map.of("headers", headers)).expect(204);
        Seed.copies(sql::execute, endpoint, 12);
        sql.execute(
                "update postrider.endpoint set headers = (select headers from postrider.endpoint where id = ?) where app_id = ?",
                TestTenant.idOf(endpoint),
                TestTenant.idOf(app));
        List<String> ids = api.list(app + "/endpoint?order=ascending", "id");
        String column = "postrider.endpoint.headers";

        TaskWork.Step<Reencryption.State> step = sql.transaction(() -> reencryption.step(
                TaskType.REENCRYPT,
                new Reencryption.State(clock.instant(), column, Json.write(Map.of("id", ids.get(0))), 0)));

        assertThat(step.state().column()).isEqualTo(column);
        assertThat(Json.tree(step.state().lastKey())).hasToString(Json.write(Map.of("id", ids.get(8))));
    }
}

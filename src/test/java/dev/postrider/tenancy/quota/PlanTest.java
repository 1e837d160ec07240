package dev.postrider.tenancy.quota;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class PlanTest extends ApiTest {
    @BeforeEach
    void startAFreshDay() {
        clock.advanceTo(clock.instant()
                .truncatedTo(ChronoUnit.DAYS)
                .plus(Duration.ofDays(1))
                .plusSeconds(1));
    }

    @Test
    void noPlanMeansNoLimitAndNoHeaders() {
        assertThat(api.get(app).headers()).doesNotContainKey("X-RateLimit-Limit");
    }

    @Test
    void limitsRequestsPerMinute() {
        tenant.plan("{'requestsPerMinute': 3}");
        String reset = Long.toString(
                clock.instant().truncatedTo(ChronoUnit.MINUTES).plusSeconds(60).getEpochSecond());

        for (String remaining : List.of("2", "1", "0")) {
            assertThat(api.get(app).headers())
                    .containsEntry("X-RateLimit-Limit", "3")
                    .containsEntry("X-RateLimit-Remaining", remaining)
                    .containsEntry("X-RateLimit-Reset", reset);
        }
        Api.Answer refused = api.post(app + "/msg", "{'eventType': 'a', 'payload': {}}");

        assertThat(refused.expectError(429, "rate_limited")).contains("3 requests per minute");
        clock.advance(Duration.ofSeconds(Long.parseLong(refused.headers().get("Retry-After"))));
        assertThat(api.list(app + "/msg")).isEmpty();
    }

    @Test
    void limitsRequestsPerDayAcrossMinutes() {
        tenant.plan("{'requestsPerMinute': 2, 'requestsPerDay': 3}");
        api.get(app).expect(200);
        api.get(app).expect(200);
        api.get(app).expect(429);
        clock.advance(Duration.ofMinutes(1));

        api.get(app).expect(200);
        Api.Answer refused = api.get(app);

        assertThat(refused.expectError(429, "rate_limited")).contains("per day");
        clock.advance(Duration.ofSeconds(Long.parseLong(refused.headers().get("Retry-After"))));
        api.get(app).expect(200);
    }

    @Test
    void theEndpointLimitIsExactUnderConcurrentCreates() {
        tenant.plan("{'endpointsPerApp': 3}");

        List<Integer> statuses = concurrently(
                12,
                i -> api.post(app + "/endpoint", Map.of("url", receiver.url())).status());

        assertThat(statuses).filteredOn(status -> status == 201).hasSize(3);
        assertThat(statuses).containsOnly(201, 400);
        api.delete(app + "/endpoint/" + api.list(app + "/endpoint", "id").get(0))
                .expect(204);
        tenant.endpoint(app, receiver);
    }

    @Test
    void zeroEndpointsMeansNoWebhooks() {
        tenant.plan("{'endpointsPerApp': 0}");

        assertThat(api.put(app + "/endpoint/new", Map.of("url", receiver.url())).expectError(400, "limit_reached"))
                .contains("does not include webhooks");
    }

    @Test
    void aPlanMustExistToBeUsedAndBeUnusedToBeDeleted() {
        String self = "/admin/v1/tenant/" + tenant.id();
        operator.patch(self, "{'plan': 'none-such'}").expectInvalid("body.plan");
        tenant.plan("{'requestsPerMinute': 0}");
        api.get(app).expect(429);
        operator.delete("/admin/v1/plan/" + tenant.id()).expectError(409, "conflict");

        operator.patch(self, "{'plan': null}").expect(200);

        api.get(app).expect(200);
        operator.delete("/admin/v1/plan/" + tenant.id()).expect(204);
        operator.get("/admin/v1/plan/" + tenant.id()).expect(404);
    }
}

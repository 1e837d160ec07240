package dev.postrider.tenancy.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class GateTest extends ApiTest {
    @Test
    void echoesARequestIdThatIsSafeToLogAndElseMakesOne() {
        assertThat(api.call("GET", app, null, Map.of("Request-Id", "order-17")).headers())
                .containsEntry("Request-Id", "order-17");
        assertThat(api.call("GET", app, null, Map.of("Request-Id", "a b] ERROR"))
                        .headers()
                        .get("Request-Id"))
                .matches("[0-9a-f-]{36}");
        assertThat(api.withToken(null).get(app).headers().get("Request-Id")).matches("[0-9a-f-]{36}");
    }

    @Test
    void allowsNoOriginByDefault() {
        Map<String, String> origin = Map.of("Origin", "https://shop.example");

        assertThat(api.call("GET", app, null, origin).headers()).doesNotContainKey("Access-Control-Allow-Origin");
        assertThat(api.withToken(null).call("OPTIONS", app, null, origin).expectError(403, "insufficient access"))
                .contains("POSTRIDER_CORS_ORIGINS");
    }

    @Test
    void healthNeedsNoCredentials() {
        for (String method : List.of("GET", "HEAD")) {
            api.withToken(null).call(method, "/api/v1/health", null, Map.of()).expect(204);
            api.withToken(null)
                    .call(method, "/api/v1/health/ping", null, Map.of())
                    .expect(204);
        }
    }
}

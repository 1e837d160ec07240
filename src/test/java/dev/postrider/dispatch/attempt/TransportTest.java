package dev.postrider.dispatch.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.endpoint.EndpointCache;
import dev.postrider.endpoint.EndpointSnapshot;
import dev.postrider.outbox.EndpointRevision;
import dev.postrider.testing.ApiTest;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class TransportTest extends ApiTest {
    @Inject
    Transport transport;

    @Inject
    EndpointCache endpoints;

    @Test
    void anIdleConnectionIsNotPromisedToAnEndpointWithControls() {
        String plain = tenant.endpoint(app, receiver);
        String scripted = tenant.endpoint(tenant.app(), receiver);
        api.patch(scripted + "/transformation", Map.of("enabled", true, "code", "const handler = (w) => w;"))
                .expect(204);
        assertThat(transport.promiseConnection(snapshot(plain))).isFalse();

        tenant.awaitAttempts(app, tenant.send(app), 1);

        assertThat(transport.promiseConnection(snapshot(scripted))).isFalse();
        assertThat(transport.promiseConnection(snapshot(plain))).isTrue();
    }

    private EndpointSnapshot snapshot(String endpoint) {
        String id = TestTenant.idOf(endpoint);
        return endpoints.resolve(List.of(new EndpointRevision(id, 0))).get(id);
    }
}

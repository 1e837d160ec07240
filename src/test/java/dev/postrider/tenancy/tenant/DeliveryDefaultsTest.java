package dev.postrider.tenancy.tenant;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.BrokenReceiverTest;
import dev.postrider.testing.TestTenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DeliveryDefaultsTest extends BrokenReceiverTest {
    private static final String DEFAULTS = "/api/v1/delivery-defaults";

    @Test
    void aPatchChangesOnlyWhatItNamesAndOnlyForItsTenant() {
        assertThat(api.patch(DEFAULTS, "{'autoRecover': true}").text())
                .isEqualTo("{\"autoRecover\":true,\"disableOnGone\":true}");
        api.patch(DEFAULTS, "{'disableOnGone': false}").expect(200);
        api.patch(DEFAULTS, "{'autoRecover': null}").expectInvalid("body.autoRecover");
        operator.patch("/admin/v1/tenant/" + tenant.id(), "{'name': 'Renamed'}").expect(200);

        assertThat(api.get(DEFAULTS).text()).isEqualTo("{\"autoRecover\":true,\"disableOnGone\":false}");
        assertThat(TestTenant.create(operator).api().get(DEFAULTS).text())
                .isEqualTo("{\"autoRecover\":false,\"disableOnGone\":true}");
    }

    @Test
    void aChangeThatDoesNotNameAutoRecoverLeavesIt() {
        configure("{'autoRecover': true}");

        configure("{'paused': false, 'ordered': false, 'filter': null, 'retrySchedule': null, 'timeoutSeconds': 5}");
        api.put(endpoint, Map.of("url", receiver.url())).expect(200);

        assertThat(api.get(endpoint + "/delivery").json().path("autoRecover").asBoolean())
                .isTrue();
    }

    @Test
    void withoutDisableOnGoneA410IsRetriedButTheHeaderStillDisables() {
        api.patch(DEFAULTS, "{'disableOnGone': false}").expect(200);
        receiver.answering(410);
        assertThat(statusOf(send(1).get(0))).isEqualTo("sending");
        assertThat(health().path("state").asText()).isEqualTo("failing");

        receiver.behaving((request, response) -> response.setStatusCode(410)
                .putHeader("webhook-delivery", "disable")
                .end());
        send(1);

        assertThat(api.get(endpoint).json().path("disabledReason").asText()).isEqualTo("requested");
    }
}

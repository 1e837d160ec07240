package dev.postrider.portal.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.portal.Visitor;
import dev.postrider.testing.BrokenReceiverTest;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class BulkRecoveryPagesTest extends BrokenReceiverTest {
    @Test
    void theOperatorIsToldWhatWaitsAndRetriesIt() {
        List<String> waiting = send(2);
        receiver.answering(200);
        Visitor visitor = new Visitor(operator);

        assertThat(visitor.ask("operator/recovery/count", "tenant", tenant.id(), "since", "2020-01-01T00:00:00Z"))
                .contains("left to Retry now: 2.")
                .doesNotContain("<button");
        assertThat(visitor.ask("operator/recovery/retry-now/count", "tenant", tenant.id()))
                .contains("Send 2 waiting deliveries now?", "name=\"tenant\" value=\"" + tenant.id());
        assertThat(statusOf(waiting.get(0))).isEqualTo("sending");

        visitor.submit("operator/recovery/retry-now", "tenant", tenant.id());

        waiting.forEach(message -> tenant.awaitDelivery(endpoint, message, "success"));
        assertThat(visitor.page("operator/recovery")).contains("2 queued");
    }
}

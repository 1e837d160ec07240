package dev.postrider.endpoint.oauth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.postrider.wire.egress.Egress;
import dev.postrider.wire.egress.Failure;
import dev.postrider.wire.egress.RequestOutcome;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class TokenAnswerTest {
    @Test
    void anAnswerThatWasCutOffFailsTheAttempt() {
        assertThat(refusalOfTruncated(1024).failure()).isEqualTo(Failure.OAUTH);
        assertThat(refusalOfTruncated(Egress.MAX_RESPONSE_BYTES).failure()).isEqualTo(Failure.OAUTH);
    }

    private static NoToken refusalOfTruncated(int kept) {
        var answer = new RequestOutcome.Answered(200, List.of(), new byte[kept], true, Duration.ZERO);
        return assertThrows(NoToken.class, () -> TokenAnswer.of(answer, null, Instant.EPOCH));
    }
}

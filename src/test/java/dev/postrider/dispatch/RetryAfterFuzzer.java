package dev.postrider.dispatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Whatever a receiver asks for, the retry comes between its schedule and an hour. Seconds are taken exactly. */
public final class RetryAfterFuzzer {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");

    private RetryAfterFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String header = new String(input, UTF_8);

        Instant retry = RetryPolicy.next(List.of(Duration.ofSeconds(5)), 0, NOW, Optional.of(header), 0)
                .orElseThrow();

        assertThat(retry).isBetween(NOW.plusSeconds(5), NOW.plusSeconds(3600));
        if (header.matches("[0-9]+")) {
            long asked = new BigInteger(header).min(BigInteger.valueOf(3600)).longValue();
            assertThat(retry).isEqualTo(NOW.plusSeconds(Math.max(5, asked)));
        }
    }
}

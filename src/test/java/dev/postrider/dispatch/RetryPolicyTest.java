package dev.postrider.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryPolicyTest {
    private static final Instant NOW = Instant.parse("2026-01-31T09:00:00Z");
    private static final List<Duration> SCHEDULE = List.of(Duration.ofSeconds(100), Duration.ofHours(2));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 |                               | 0 | 100
            0 |                               | 1 | 105
            0 | 10                            | 0 | 100
            0 | 600                           | 1 | 600
            0 | 000000000600                  | 0 | 600
            0 | 86400                         | 0 | 3600
            0 | 99999999999999999999          | 0 | 3600
            0 | Sat, 31 Jan 2026 09:10:00 GMT | 0 | 600
            0 | Sat, 31 Jan 2026 08:00:00 GMT | 0 | 100
            0 | Sat, 31 Jan 2026 10:10:00 +0100 | 0 | 600
            0 | Sat, 31 Jan 2026 09:10:00 UTC | 0 | 600
            0 | Mon, 31 Jan 2026 09:10:00 GMT | 0 | 600
            0 | Saturday, 31-Jan-26 09:10:00 GMT | 0 | 600
            0 | Sat Jan 31 09:10:00 2026      | 0 | 600
            0 | 2026-01-31T09:10:00.000Z      | 0 | 600
            0 | 2026-01-31T10:10:00+01:00     | 0 | 600
            0 | Sat Jan 31 2026 10:10:00 GMT+0100 (Central European Standard Time) | 0 | 600
            0 | Sat Jan 31 2026 04:10:00 GMT-0500 | 0 | 600
            0 | Please do try again in a little while, when we are less busy than we are now | 0 | 100
            0 | 600.0                         | 0 | 600
            0 | +600                          | 0 | 600
            0 | 6.0E2                         | 0 | 600
            0 | 1e999                         | 0 | 3600
            0 | 600s                          | 0 | 600
            0 | 600 seconds                   | 0 | 600
            0 | 600, 600                      | 0 | 600
            0 | 600ms                         | 0 | 100
            0 | NaN                           | 0 | 100
            0 | -5                            | 0 | 100
            0 | soon                          | 0 | 100
            1 | 86400                         | 0 | 7200
            """)
    void retryAfterOnlyDelaysAndOnlySoFar(int earlierFailures, String retryAfter, double chance, long seconds) {
        assertThat(RetryPolicy.next(SCHEDULE, earlierFailures, NOW, Optional.ofNullable(retryAfter), chance))
                .contains(NOW.plusSeconds(seconds));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3.5     | 3500
            3,5     | 3500
            3.      | 3000
            .5      | 500
            3.00001 | 3001
            """)
    void aFractionOfASecondIsNeverRoundedDown(String retryAfter, long millis) {
        assertThat(RetryPolicy.next(List.of(Duration.ZERO), 0, NOW, Optional.of(retryAfter), 0))
                .contains(NOW.plusMillis(millis));
    }

    @Test
    void endsWithTheSchedule() {
        assertThat(RetryPolicy.next(SCHEDULE, 2, NOW, Optional.of("5"), 0)).isEmpty();
    }
}

package dev.postrider.alert.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.alert.AlertState;
import dev.postrider.alert.watch.Observation.Announced;
import dev.postrider.alert.watch.Observation.Retries;
import dev.postrider.alert.watch.Observation.Streak;
import dev.postrider.base.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThresholdsTest {
    private static final Thresholds USUAL = new Thresholds(Duration.ofHours(1), Duration.ofDays(5));

    @ParameterizedTest
    @CsvSource({"1h, 5d, 4d", "1h, 49h, 25h", "1h, 25h, 13h", "1h, 3h, 2h", "1h, 10m, 1h"})
    void theWarningComesADayBeforeOrHalfWay(String alertAfter, String disableAfter, String warnAfter) {
        assertThat(new Thresholds(duration(alertAfter), duration(disableAfter)).warnAfter())
                .isEqualTo(duration(warnAfter));
    }

    /** In hours. What was announced was about failures until hour 1. */
    @ParameterizedTest
    @CsvSource({
        // announced, streak since, last attempt, retries, now, next
        ",               0,  0, NONE,      50,",
        ",               0,  0, DUE,       50,",
        ",               0,  0, SCHEDULED, 1,  FAILING",
        ",               0,  1, DUE,       1,  FAILING",
        ",               0, 97, NONE,      97, DISABLING_SOON",
        "FAILING,        0,  1, NONE,      95,",
        "FAILING,        0,  1, NONE,      96, DISABLING_SOON",
        "FAILING,        0,  1, DUE,       99,",
        "DISABLING_SOON, 0, 99, NONE,      99,",
        "DISABLING_SOON, 5,  6, NONE,      6,  FAILING",
        "DISABLED,       5,  6, NONE,      6,  FAILING",
        "RECOVERED,      5,  5, NONE,      9,",
        "RECOVERED,      0,  0, SCHEDULED, 9,",
        "RECOVERED,      5,  6, NONE,      6,  FAILING"
    })
    void aStreakIsJudgedByWhatWasTried(
            AlertState announced, int since, int lastAttempt, Retries retries, int now, AlertState next) {
        Observation seen = new Observation(
                "ep",
                announced == null ? null : new Announced(announced, hour(0), hour(1)),
                new Streak(hour(since), hour(lastAttempt), retries),
                null);
        assertThat(USUAL.next(seen, hour(now))).isEqualTo(Optional.ofNullable(next));
    }

    private static Instant hour(int hour) {
        return Instant.EPOCH.plus(Duration.ofHours(hour));
    }

    private static Duration duration(String text) {
        return Settings.duration(text).orElseThrow();
    }
}

package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.dispatch.telemetry.Scrape;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each case edits a real scrape. A case that expects no line is no break. */
@QuarkusTest
class MetricFamiliesTest {
    @Inject
    Scrape scrape;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            postrider_database_up | postrider_db_up | postrider_database_up: is gone
            postrider_database_up gauge | postrider_database_up counter | postrider_database_up: type was gauge, is now counter
            (attempts_total.)outcome= | $1result= | postrider_attempts_total: set of labels was [outcome], is now [result]
            (attempts_total.)outcome= | $1node="a",outcome= | postrider_attempts_total: set of labels was [outcome], is now [node, outcome]
            outcome="dns" | outcome="lookup" | postrider_attempts_total: outcome "dns" is gone
            le="15.0" | le="20.0" | postrider_attempt_duration_seconds: bucket "15.0" is gone
            \\z | `# TYPE postrider_new gauge\\npostrider_new 1` |
            \\z | postrider_attempts_total{outcome="new"} 1 |
            \\z | postrider_attempt_duration_seconds_bucket{le="45.0"} 1 |
            Attempts that | Tries that |
            """)
    void compares(String pattern, String replacement, String line) {
        String text = scrape.text();
        String variant = text.replaceAll(pattern, replacement.translateEscapes());

        assertThat(variant).isNotEqualTo(text);
        assertThat(MetricFamilies.of(text).breaksIn(MetricFamilies.of(variant)).lines())
                .isEqualTo(line == null ? List.of() : List.of(line));
    }
}

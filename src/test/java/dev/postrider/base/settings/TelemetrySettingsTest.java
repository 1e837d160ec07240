package dev.postrider.base.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.testing.TestDatabase;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TelemetrySettingsTest {
    @Test
    void everythingIsOffByDefaultAndAServicesVariableDoesNotTurnItOn() {
        Settings settings = parse(Map.of(Setting.METRICS_PORT, "tcp://10.0.0.1:9464"));
        assertThat(settings.metricsPort()).isEmpty();
        assertThat(settings.traces()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://collector:4318", "http://collector:4318/", "http://collector:4318/v1/traces"})
    void theCollectorsPathIsAddedOnce(String url) {
        assertThat(parse(Map.of(Setting.OTLP_ENDPOINT, url))
                        .traces()
                        .orElseThrow()
                        .url())
                .hasToString("http://collector:4318/v1/traces");
    }

    @ParameterizedTest
    @CsvSource({
        "METRICS_PORT, 8071",
        "ADMIN_PORT, 8071",
        "LOG_FORMAT, xml",
        "OTLP_ENDPOINT, collector:4318",
        "OTLP_HEADERS, Bearer hunter2",
        "TRACE_PERCENT, 0.5"
    })
    void aBadValueIsNamedAndNotQuoted(Setting setting, String value) {
        assertThatThrownBy(() -> parse(Map.of(setting, value)))
                .hasMessageStartingWith(setting.variable())
                .hasMessageNotContaining(value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Basic%20YTpi%3d    | Basic YTpi=
            Basic YTpi=        | Basic YTpi=
            a+b%2Bc            | a+b+c
            a%2Cb              | a,b
            %2520              | %20
            %241%5C            | $1\\
            100%               | 100%
            p%41ss%word        | p%41ss%word
            a%0D%0AHost:%20b   | a%0D%0AHost:%20b
            se%cdret           | se%cdret
            """)
    void aHeadersValueIsDecodedIfItEncodesPrintableAscii(String written, String sent) {
        assertThat(parse(Map.of(
                                Setting.OTLP_ENDPOINT,
                                "http://collector:4318",
                                Setting.OTLP_HEADERS,
                                "a=b,key=" + written))
                        .traces()
                        .orElseThrow()
                        .headers())
                .isEqualTo(Map.of("a", "b", "key", sent));
    }

    private static Settings parse(Map<Setting, String> given) {
        Variables required = Map.of(
                Setting.DATABASE_URL.variable(), "postgres://localhost/postrider",
                Setting.ADMIN_TOKEN.variable(), TestDatabase.ADMIN_TOKEN,
                Setting.ENCRYPTION_KEY.variable(), TestDatabase.ENCRYPTION_KEY)::get;
        return Settings.parse(required.orElse(given));
    }
}

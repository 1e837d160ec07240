package dev.postrider.base.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorUrlTest {
    @ParameterizedTest
    @CsvSource({
        "'', '', http://127.0.0.1:8071",
        "0.0.0.0, 8072, http://127.0.0.1:8072",
        "::1, 8072, http://[::1]:8072",
        "'', tcp://10.0.0.1:8072, http://127.0.0.1:8071"
    })
    void hasTheAdminPortIfThereIsOne(String host, String port, String expected) {
        Variables variables = Map.of("POSTRIDER_HOST", host, "POSTRIDER_ADMIN_PORT", port)::get;
        assertThat(OperatorUrl.of(variables)).hasToString(expected);
    }

    @Test
    void namesABadPort() {
        Variables variables = Map.of("POSTRIDER_ADMIN_PORT", "admin")::get;
        assertThatThrownBy(() -> OperatorUrl.of(variables)).hasMessageStartingWith("POSTRIDER_ADMIN_PORT must be");
    }
}

package dev.postrider.wire.egress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "a b", "a:", "é", "a\r\nb", "Host", "Content-Length", "transfer-encoding", "Upgrade"})
    void aRequestRefusesTheName(String name) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> request(new Header(name, "v")))
                .withMessageContaining("header");
    }

    @ParameterizedTest
    @ValueSource(strings = {"s3cr3t\r\nX: y", "s3cr3t\0", "s3cr3t\177", "s3cr3té"})
    void aRequestRefusesTheValueWithoutRepeatingIt(String value) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> request(new Header("X", value)))
                .withMessageContaining("character 7")
                .withMessageNotContaining("s3cr3t");
    }

    @Test
    void sizesAreLimited() {
        Header largest = new Header("n".repeat(256), "v".repeat(16_384));

        assertThat(request(largest).headers()).containsExactly(largest);
        assertThatIllegalArgumentException().isThrownBy(() -> Header.requireValidName(largest.name() + "n"));
        assertThatIllegalArgumentException().isThrownBy(() -> Header.requireValidValue(largest.value() + "v"));
    }

    @Test
    void aRequestPrintsNoSecret() {
        assertThat(request(new Header("Authorization", "s3cr3t")).toString()).doesNotContain("s3cr3t");
    }

    private static OutboundRequest request(Header header) {
        Target target = Target.parse("https://user:s3cr3t@a.example");
        return new OutboundRequest("POST", target, List.of(header), new byte[0], Duration.ofSeconds(1), null);
    }
}

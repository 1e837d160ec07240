package dev.postrider.portal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DisplayFormatsTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "a"})
    void aBriefTextEndsWithAWholeCharacter(String start) {
        String brief = DisplayFormats.brief(start + "😀".repeat(5000));

        assertThat(new String(brief.getBytes(UTF_8), UTF_8)).endsWith("😀…");
    }
}

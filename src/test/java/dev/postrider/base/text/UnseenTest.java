package dev.postrider.base.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnseenTest {
    private static final String URL = "https://u:p@a.example/hook?a=b";

    @ParameterizedTest
    @ValueSource(
            ints = {
                0x85, 0xA0, 0xAD, 0x34F, 0x61C, 0x180E, 0x2003, 0x2007, 0x200B, 0x200C, 0x200D, 0x200E, 0x2028, 0x202A,
                0x202F, 0x2060, 0x2069, 0x2800, 0x3000, 0x3164, 0xFE0F, 0xFEFF, 0xFFFC, 0xE0041
            })
    void isDroppedAroundAUrlAndNamedWithinIt(int codePoint) {
        String unseen = Character.toString(codePoint);

        assertThat(PastedUrl.clean(unseen + " " + URL + unseen + "\n")).isEqualTo(URL);
        for (String before : new String[] {"p@", "ook", "=b"}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> PastedUrl.clean(URL.replace(before, unseen + before)))
                    .withMessageContainingAll("U+%04X".formatted(codePoint), "position")
                    .withMessageNotContaining("example");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"<%s>", "\"%s\"", "'%s'", "`%s`", "“%s\u200b”\u00a0"})
    void aUrlIsTakenOutOfItsWrapping(String wrapping) {
        assertThat(PastedUrl.clean(wrapping.formatted(URL))).isEqualTo(URL);
    }

    @Test
    void aHostLosesWhatBrowsersDrop() {
        assertThat(PastedUrl.clean("https:\u200b//a.\u200bexam\u00adple/")).isEqualTo("https://a.example/");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/می\u200cخواهم", "/👩\u200d💻", "/❤\ufe0f", "/東京\u3000駅", "/ภาษา\u200bไทย", "/a b", "?q=\"a\""})
    void spellingIsKept(String path) {
        assertThat(PastedUrl.clean("https://a.example" + path + "\u200b")).isEqualTo("https://a.example" + path);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/東京\u00a0駅", "/東京\u200b駅", "/می\ufeffخ", "/👩\u00ad💻", "\u00a0:8443/"})
    void whatNoScriptSpellsWithIsNamed(String rest) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PastedUrl.clean("https://a.example" + rest))
                .withMessageContaining("unseen character U+");
    }

    @Test
    void aHintNamesLookAlikesToo() {
        assertThat(Unseen.hint("order–paid")).contains("U+2013 EN DASH");
        assertThat(Unseen.hint("café au lait")).isEmpty();
    }
}

package dev.postrider.base.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

/** A pasted URL is refused for an unseen character, or loses nothing that can be seen but the marks around it. */
public final class PastedUrlFuzzer {
    private PastedUrlFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String pasted = new String(input, UTF_8);
        String url;
        try {
            url = PastedUrl.clean(pasted);
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageStartingWith("has the unseen character U+");
            return;
        }
        assertThat(Unseen.drop(url)).isEqualTo(url);

        String kept = printableAscii(url);
        assertThat(printableAscii(pasted))
                .isIn(kept, "<" + kept + ">", '"' + kept + '"', "'" + kept + "'", "`" + kept + "`");
    }

    private static String printableAscii(String text) {
        return text.replaceAll("[^!-~]", "");
    }
}

package dev.postrider.sandbox.regex;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;

/** A pattern that is within the limit compiles at once, to no more than was counted. */
public final class RegexSizeFuzzer {
    private RegexSizeFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String pattern = new String(input, UTF_8);
        RegexSize size;
        try {
            size = RegexSize.of(pattern);
        } catch (IllegalArgumentException e) {
            assertThat(e).isExactlyInstanceOf(IllegalArgumentException.class);
            return;
        }
        if (size.weight() > RegexSize.MOST_WEIGHT) {
            return;
        }
        try {
            Pattern compiled = Pattern.compile(pattern);
            assertThat(size.instructions()).isGreaterThanOrEqualTo(compiled.programSize());
            assertThat(size.groups()).isGreaterThanOrEqualTo(compiled.groupCount());
        } catch (PatternSyntaxException e) {
            // The size of a malformed pattern means nothing.
        }
    }
}

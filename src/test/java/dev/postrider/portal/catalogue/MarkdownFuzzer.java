package dev.postrider.portal.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;

/** Whatever is written, the HTML has only tags and attributes that can do nothing to the page. */
public final class MarkdownFuzzer {
    private static final Pattern HARMLESS = Pattern.compile("""
            </?(?:p|em|strong|code|pre|ul|ol|li|blockquote|table|thead|tbody|tr|th|td)>|</a>|<(?:br|hr) />\
            |<p class="prose">|<ol start="\\d+">|<t[hd] align="\\w+">\
            |<a href="(?i:https?://|mailto:)[^"<>]*" target="_blank" rel="noopener noreferrer nofollow">""");

    private MarkdownFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        // A seed is one line.
        String source = new String(input, UTF_8).replace("\\n", "\n");
        assertThat(HARMLESS.matcher(new Markdown().html(source).getValue()).replaceAll(""))
                .doesNotContain("<");
        assertThat(Markdown.summary(source).length()).isLessThanOrEqualTo(200);
    }
}

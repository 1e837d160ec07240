package dev.postrider.portal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.error.ApiException;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Map;

/** A form is refused with a 4xx, or has the values that Netty finds in it, and keeps them in a link. */
public final class FormFuzzer {
    private FormFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String encoded = new String(input, UTF_8);
        Form form;
        try {
            form = new Form(encoded, null);
        } catch (ApiException e) {
            assertThat(e.status()).isBetween(400, 499);
            return;
        }
        assertThat(form.list("a")).noneMatch(item -> item.isEmpty() || item.contains(",") || item.contains("\0"));

        String link = form.queryWith("page", "2");
        assertThat(new Form(link.substring(1), null).queryWith("page", "2")).isEqualTo(link);

        // Netty reads a name without a value, an empty name and a fragment differently.
        if (encoded.matches("(?:[^&=#?]+=[^&#]*(?:&|\\z))+")) {
            reference(encoded)
                    .forEach((name, values) -> assertThat(form.exact(name)).isEqualTo(values.get(0)));
        }
    }

    private static Map<String, List<String>> reference(String encoded) {
        try {
            return new QueryStringDecoder(encoded, UTF_8, false, Integer.MAX_VALUE, true).parameters();
        } catch (IllegalArgumentException e) {
            return Map.of();
        }
    }
}

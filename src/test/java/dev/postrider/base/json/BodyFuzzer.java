package dev.postrider.base.json;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.postrider.base.error.ApiException;
import java.io.IOException;
import java.time.Instant;

/** A body is refused or becomes UTF-8, a raw object can be pasted into a document, and a time reads the same again. */
public final class BodyFuzzer {
    private BodyFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        String text = new String(input, UTF_8);
        if (text.indexOf(0) < 0) {
            assertThat(BodyCharsets.toUtf8(("{" + text).getBytes(UTF_16), null))
                    .isEqualTo(("{" + text).getBytes(UTF_8));
        }
        checkTime(text);

        byte[] body;
        try {
            body = BodyCharsets.toUtf8(input, "application/json; charset=" + text);
        } catch (ApiException e) {
            assertThat(e.status()).isEqualTo(422);
            return;
        }
        assertThat(new String(body, UTF_8).getBytes(UTF_8)).isEqualTo(body);
        if (RawJson.isObject(body)) {
            try (JsonParser pasted = new JsonFactory().createParser("[" + new RawJson(body) + "]")) {
                assertThat(pasted.nextToken()).isEqualTo(JsonToken.START_ARRAY);
                assertThat(pasted.nextToken()).isEqualTo(JsonToken.START_OBJECT);
                assertThat(pasted.skipChildren().nextToken()).isEqualTo(JsonToken.END_ARRAY);
            }
        }
    }

    private static void checkTime(String text) {
        Instant time;
        try {
            time = Timestamps.parse(text);
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageMatching("(must|names) .*");
            return;
        }
        assertThat(Timestamps.parse(time.toString())).isEqualTo(time);
    }
}

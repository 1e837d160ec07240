package dev.postrider.eventtype.bulk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.CompactTree;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.RawText;
import java.io.IOException;

/** An API description is refused with a reason, or finding one's way by offsets gives what Jackson reads. */
public final class DocumentFuzzer {
    private DocumentFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        // A seed is one line.
        String text = new String(input, UTF_8).replace('¶', '\n');
        byte[] utf8 = text.getBytes(UTF_8);
        RawText raw = new RawText(Json.bytes(text), 0);
        assertThat(raw.bytes()).isEqualTo(utf8);

        try {
            JsonDocument document = DocumentText.parse(raw, utf8.length);
            JsonNode whole = document.tree(document.root());
            compare(document, document.root(), whole);
            if (PastedJson.isMeant(utf8)) {
                compareIfStrict(utf8, whole);
            }
        } catch (IllegalArgumentException e) {
            assertThat(e)
                    .isExactlyInstanceOf(IllegalArgumentException.class)
                    .hasMessageMatching("(?s)(is|has|must|makes) .*");
        }
    }

    private static void compare(JsonDocument document, int value, JsonNode expected) {
        assertThat(document.isObject(value)).isEqualTo(expected.isObject());
        if (expected.isObject()) {
            assertThat(document.keys(value).mapToObj(document::nameAt).distinct())
                    .hasSize(expected.size());
            expected.properties()
                    .forEach(field -> compare(document, document.field(value, field.getKey()), field.getValue()));
        } else if (expected.isArray()) {
            for (int i = 0; i < expected.size(); i++) {
                compare(document, document.item(value, i), expected.get(i));
            }
            assertThat(document.item(value, expected.size())).isEqualTo(JsonDocument.MISSING);
        } else {
            assertThat(document.tree(value)).isEqualTo(expected);
        }
    }

    private static void compareIfStrict(byte[] utf8, JsonNode read) {
        try {
            assertThat(read).isEqualTo(CompactTree.parse(utf8, Json.MOST_VALUES));
        } catch (IOException e) {
            // It has comments or the like, so there is no reference.
        }
    }
}

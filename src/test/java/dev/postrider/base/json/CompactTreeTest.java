package dev.postrider.base.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompactTreeTest {
    @Test
    void isTheSameTreeAsJacksons() {
        String json = """
                {"z": [1, 3000000000, 123456789012345678901234567890, 1.50, 1e999999999, true, null, "é", [], {}, [[0]]],
                 "a": {"only": {}}, "m": 1, "m": 2}""";

        assertThat(Json.compactTree(json))
                .isEqualTo(Json.tree(json))
                .hasToString(Json.tree(json).toString());
    }

    @Test
    void countsValuesAtAllLevels() throws IOException {
        byte[] json = "{\"a\": [{}, [0]]}".getBytes(UTF_8);

        assertThat(JsonSize.of(CompactTree.parse(json, 5))).isEqualTo(new JsonSize(14, 5));
        assertThatIllegalArgumentException().isThrownBy(() -> CompactTree.parse(json, 4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[", "{\"a\":", "{} {}", "1e9999999999"})
    void refusesWhatIsNotOneValue(String text) {
        assertThatIOException().isThrownBy(() -> CompactTree.parse(text.getBytes(UTF_8), 5));
    }

    @Test
    void noKeyOutlivesItsParser() throws IOException {
        assertThat(firstKey()).isEqualTo("key").isNotSameAs(firstKey());
    }

    @Test
    void valuesAreCutAsTheyWereWrittenWhereverTheParsersBufferEnds() throws IOException {
        for (String value : new String[] {"{ \"é😀\": [1.0] }", "-12.50e3", "\"€\\n\"", "null"}) {
            for (int padding = 11_960; padding < 12_010; padding++) {
                byte[] json = ("{\"é€😀\": \"" + "x".repeat(padding) + "\" , \"b\" : " + value + " }").getBytes(UTF_8);
                try (JsonParser parser = Json.MAPPER.createParser(json)) {
                    for (int token = 0; token < 5; token++) {
                        parser.nextToken();
                    }
                    assertThat(new SourceBytes(json).cut(parser))
                            .asString(UTF_8)
                            .isEqualTo(value);
                }
            }
        }
    }

    private static String firstKey() throws IOException {
        try (JsonParser parser = Json.MAPPER.createParser("{\"key\": 0}".getBytes(UTF_8))) {
            parser.nextToken();
            return parser.nextFieldName();
        }
    }
}

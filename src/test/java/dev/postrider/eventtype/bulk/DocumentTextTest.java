package dev.postrider.eventtype.bulk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.RawText;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentTextTest {
    /** Aa and BB have the same hash. */
    private static final List<String> TEXTS = List.of("", "Aa", "BB", "}\"],", "\\", "é😀\n", "x".repeat(900));

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {a: &x {b: &x 1}, c: *x}                          | {"a":{"b":1},"c":1}
            {a: &k 1, *k : no, d: 2026-01-31, e: ~, f: +1.50} | {"a":1,"1":"no","d":"2026-01-31","e":null,"f":1.50}
            {a: 0, <<: [&m {a: 1, b: 1, c: 1}, {b: 2}], c: 3} | {"a":0,"b":1,"c":3}
            {<<: &m {<<: {a: 1}}, n: *m, <<: {}}              | {"a":1,"n":{"a":1}}
            a: 1\\n---\\n                                       | {"a":1}
            [.5, -.5e1, 0x2EE0, 0o17, '0x1', 0x, 1_000]       | [0.5,-5,"0x2EE0","0o17","0x1","0x","1_000"]
            a\u00a0: true\u00a0\\nb\u200b:\\n- id\u00a0\\n- \u200b1 | {"a":true,"b":["id",1]}
            a: \u00a0\\n<<\u00a0: {b: '\u00a0'}                 | {"a":null,"b":"\u00a0"}
            a: Note:\u00a0x\\nb: -\u00a0Oui\u00a0!              | {"a":"Note:\u00a0x","b":"-\u00a0Oui\u00a0!"}
            a:\\n- Prix\u00a0:\u00a05\\n- Voir ceci:\u00a0x      | {"a":["Prix\u00a0:\u00a05","Voir ceci:\u00a0x"]}
            summary: Order\u00a0# 5\\ntitle: \u200f"a" b      | {"summary":"Order\u00a0# 5","title":"\\"a\\" b"}
            description:\\n  Note:\u00a0x                      | {"description":"Note:\u00a0x"}
            """)
    void writesYamlOutAsJson(String yaml, String json) {
        JsonDocument document = parse(yaml.replace("\\n", "\n"));

        assertThat(document.tree(document.root())).hasToString(json);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"a\": [ // é \"\n\"//\\\",]#\"]}",
                "{/* v2 */ \"a\": [\"//\\\",]#\" /***/]} // end",
                "// first\r\n{\"a\": [\"//\\\",]#\", # last\r\n],\t}",
                "\u200b{\u00a0\"a\"\u00a0:\u3000[\u00a0\"//\\\",]#\"]}\u00a0"
            })
    void jsonMayHaveCommentsTrailingCommasAndUnseenSpaces(String text) {
        JsonDocument document = parse(text);

        assertThat(document.tree(document.root())).hasToString("{\"a\":[\"//\\\",]#\"]}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {“a”: 1}                          | U+201C LEFT DOUBLE QUOTATION MARK
            /* é\\n é */ {"a": [“b”]}          | not valid JSON, at line 2, column 14
            {"a": 1,\\n"b”: "c"}               | U+201D RIGHT DOUBLE QUOTATION MARK
            {"a": 1\u00a0000}                  | U+00A0
            {"a": 1, deprecated true}         | not valid JSON, at line 1, column 10
            {"a": [1,,]}                      | not valid JSON
            {"a": 1 /* b}                     | comment
            {"a": "\\                         | end-of-input
            a:\\n  $ref:\u00a0'#/b'            | line 2, column 3: a plain space is needed here (it has the unseen character U+00A0
            description:\\n  type:\u00a0string | line 2, column 3: a plain space
            a:\\n  -\u00a0id                   | line 2, column 3: a plain space
            a:\\n- b:\u200bc                   | line 2, column 3: a plain space
            a: {b:\u00a0c}                     | line 1, column 5: a plain space
            a: \u00a0'b'                       | line 1, column 4: a plain space
            title: \u00a0>-\\n  b              | line 1, column 8: a plain space
            a: b\u00a0# c                      | line 1, column 4: a plain space
            a: b \u00a0c\\nd: 'e'\u200b         | see line 2 (it has the unseen character U+200B
            a:\\n\u00a0\u00a0b: 1     | line 2, column 1: the line is not indented with plain spaces (it has the unseen character U+00A0
            a: 1\\nb:\u00a02\\nc: 3   | see line 2 (it has the unseen character U+00A0
            a: 1\\nb: x\u001by        | line 2, column 5: found the control character U+001B
            a: 1\\n---\\nb: 2         | a second document begins
            {"a": 1\\n"b": 2}         | line 2
            {"a": 1}\\n{"b": 2}       | more follows
            ? [a]\\n: 1               | not text
            """)
    void saysWhatIsWrong(String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> parse(text.replace("\\n", "\n")))
                .withMessageContaining(cause);
    }

    @Test
    void aLongValueIsRefusedBeforeItIsBuilt() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> parse("a: |\n" + (" " + "x".repeat(999) + "\n").repeat(2200)))
                .withMessageContaining("2097152");
    }

    @Test
    void mergesWithinMergesShareOneLimit() {
        String large = "a: &a %s\nb: &b [%s]\n".formatted("x".repeat(1000), "*a,".repeat(1000));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> parse(large + "c: " + "{k: *b, <<: ".repeat(100) + "*undefined" + "}".repeat(100)))
                .withMessageContaining("of tags and merges");
    }

    @Test
    void aMergeMayFollowMuchInItsMapping() {
        JsonDocument document = parse("a:\n" + ("- " + "x".repeat(999) + "\n").repeat(2200) + "<<: {a: 1, b: 2}");

        assertThat(document.keys(document.root()).mapToObj(document::nameAt)).containsExactly("a", "b");
    }

    @Test
    void anEmojiMayLieAcrossTheEndOfAnyBuffer() {
        for (String text : List.of("😀".repeat(9000), "x" + "😀".repeat(9000))) {
            JsonDocument document = parse("a: " + text);
            assertThat(document.tree(document.field(document.root(), "a")).asText())
                    .isEqualTo(text);
        }
    }

    @Test
    void findsWhatJacksonFinds() throws IOException {
        Random random = new Random(15);
        for (int i = 0; i < 100; i++) {
            JsonNode tree = object(random, 3);
            String json = i % 2 == 0 ? tree.toString() : "\uFEFF\n" + tree.toPrettyString();
            byte[] string = i % 3 == 0
                    ? Json.MAPPER
                            .writer()
                            .with(JsonWriteFeature.ESCAPE_NON_ASCII)
                            .writeValueAsBytes(json)
                    : Json.bytes(json);
            RawText text = new RawText(string, 0);
            assertThat(text.bytes()).isEqualTo(json.getBytes(UTF_8));

            JsonDocument document = DocumentText.parse(text, text.length());
            assertSame(document, document.root(), tree);
        }
    }

    private static void assertSame(JsonDocument document, int offset, JsonNode expected) {
        assertThat(document.tree(offset)).isEqualTo(expected);
        assertThat(document.keys(offset).mapToObj(document::nameAt).toList())
                .isEqualTo(expected.propertyStream().map(Map.Entry::getKey).toList());
        assertThat(document.field(offset, "C#")).isEqualTo(JsonDocument.MISSING);
        assertThat(document.item(offset, expected.size())).isEqualTo(JsonDocument.MISSING);
        expected.forEachEntry((name, value) -> assertSame(document, document.field(offset, name), value));
        for (int i = 0; expected.isArray() && i < expected.size(); i++) {
            assertSame(document, document.item(offset, i), expected.get(i));
        }
    }

    private static ObjectNode object(Random random, int depth) {
        ObjectNode object = Json.MAPPER.createObjectNode();
        for (int i = depth == 0 ? 0 : random.nextInt(6); i > 0; i--) {
            String key = TEXTS.get(random.nextInt(TEXTS.size()));
            switch (random.nextInt(4)) {
                case 0 -> object.set(key, object(random, depth - 1));
                case 1 ->
                    object.putArray(key)
                            .add(true)
                            .add(object(random, depth - 1))
                            .addNull();
                case 2 -> object.put(key, random.nextInt());
                default -> object.put(key, TEXTS.get(random.nextInt(TEXTS.size())));
            }
        }
        return object;
    }

    private static JsonDocument parse(String text) {
        RawText raw = new RawText(Json.bytes(text), 0);
        return DocumentText.parse(raw, raw.length());
    }
}

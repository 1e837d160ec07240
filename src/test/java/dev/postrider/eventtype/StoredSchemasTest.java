package dev.postrider.eventtype;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StoredSchemasTest {
    private static final String FIRST = """
            {"items":{"examples":[{"inner":0}]},"examples":[1.50,"a\\"]",{"n":1.0E+400,"é😀":[{}]},null]}""";
    private final StoredSchemas schemas = stored("{\"0\":true,\"1\":" + FIRST + ",\"2\":{\"examples\":[{}]}}");

    @Test
    void partsAreCutOutAsTheyAreStored() {
        assertThat(schemas.versions(2)).containsExactly(Map.entry("0", "true"), Map.entry("1", FIRST));
        assertThat(schemas.examples(9)).containsExactly("1.50", "\"a\\\"]\"", "{\"n\":1.0E+400,\"é😀\":[{}]}", "null");
        assertThat(schemas.examples(1)).containsExactly("1.50");
    }

    @Test
    void onlyAnObjectOfVersionOneCanBeSent() {
        assertThat(IntStream.range(0, 6)
                        .filter(index -> schemas.sendableExample(index).isPresent()))
                .containsExactly(2);
        assertThat(Stream.of("{}", "{\"1\":true}", "{\"1\":{}}", "{\"2\":{\"examples\":[{}]}}"))
                .allMatch(json -> stored(json).sendableExample(0).isEmpty());
    }

    private static StoredSchemas stored(String json) {
        return new StoredSchemas(json.getBytes(UTF_8));
    }
}

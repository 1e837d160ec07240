package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.upgrade.contract.SchemaComparison.Direction;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ways to combine schemas that the real documents do not use yet. */
class SchemaComparisonTest {
    private static final JsonNode TREE = JsonEdit.parse("""
            {'$ref': '#/$defs/Tree', '$defs': {
              'Tree': {'allOf': [{'$ref': '#/$defs/Named'}, {'properties': {'child': {'$ref': '#/$defs/Child'}}}]},
              'Named': {'type': 'object', 'properties': {'name': {'type': 'string'}}},
              'Child': {'oneOf': [{'$ref': '#/$defs/Tree'}, {'type': 'integer', 'maximum': 9}]}}}""");

    @Test
    void followsACycleOnce() {
        assertThat(breaks(Direction.INPUT, TREE, TREE)).isEmpty();
        assertThat(breaks(Direction.OUTPUT, TREE, JsonEdit.apply(TREE, "/$defs/Named/properties/name", null)))
                .contains("response Tree.name: is gone");
        assertThat(breaks(Direction.INPUT, TREE, JsonEdit.apply(TREE, "/$defs/Child/oneOf/1/maximum", "8")))
                .containsExactly("request Child: maximum was 9, is now 8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            INPUT | {'maximum': 9} | {'allOf': [{'maximum': 10}, {'maximum': 8}]} | x: maximum was 9, is now 8
            INPUT | {'oneOf': [{'const': 1}, {'const': 2}]} | {'oneOf': [{'const': 1}]} | x: value 2 is gone
            INPUT | {'type': 'number'} | {'type': 'integer'} | x: type was number or integer, is now integer
            OUTPUT | {'type': 'integer'} | {'anyOf': [{'type': 'integer'}, {'type': 'null'}]} | x: type was integer, is now integer or null
            INPUT | {'oneOf': [{'const': 1}, {'const': 2}]} | {'oneOf': [{'const': 3}, {'const': 2}, {'const': 1}]} |
            INPUT | {'type': 'integer'} | {'type': 'number'} |
            OUTPUT | {'properties': {'a': {}, 'b': {}}} | {'allOf': [{'properties': {'b': {}}}, {'properties': {'a': {}}}]} |
            OUTPUT | {'additionalProperties': false} | {} |
            """)
    void comparesWhatIsAllowedAndNotHowItIsWritten(Direction direction, String released, String current, String line) {
        assertThat(breaks(direction, JsonEdit.parse(released), JsonEdit.parse(current)))
                .isEqualTo(line == null ? List.of() : List.of(line));
    }

    private static List<String> breaks(Direction direction, JsonNode released, JsonNode current) {
        return new SchemaComparison(new SchemaDocument(released), new SchemaDocument(current), direction)
                .compare("x", released, current)
                .lines();
    }
}

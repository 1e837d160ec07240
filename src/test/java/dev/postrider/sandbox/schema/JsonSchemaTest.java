package dev.postrider.sandbox.schema;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.error.ErrorBody;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.json.Json;
import dev.postrider.testing.Api;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonSchemaTest {
    private static final FieldLocation SCHEMA = FieldLocation.BODY.at("schema");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'type': 'strnig'}                                     | type
            {'properties': {'a': {'minimum': 'x'}}}                | properties.a.minimum
            {'required': ['a', 'a']}                               | required
            {'enum': [1e999999999]}                                | enum.0
            {'$ref': 'classpath:application.properties'}           | $ref
            {'allOf': [{'$ref': 'other.json#/a'}]}                 | allOf.0.$ref
            {'properties': {'a': {'$ref': '#/definitions/none'}}}  | properties.a.$ref
            {'$ref': '#/$defs/a', '$defs': {'a': {'type': 5}}}     | $defs.a.type
            {'pattern': '('}                                       | pattern
            {'pattern': '(?=a)'}                                   | pattern
            {'pattern': '((a{1000}){1000}){1000}'}                 | pattern
            {'pattern': '((a{99}[)]){99}[](]){99}'}                | pattern
            {'pattern': 'a{999}(?i){999}(?i){999}'}                | pattern
            {'patternProperties': {'[': true}}                     | patternProperties.[
            """)
    void pointsToWhatIsWrongInASchema(String schema, String place) {
        assertThatThrownBy(() -> compile(schema))
                .isInstanceOf(ApiException.class)
                .hasMessageStartingWith("body.schema." + place + ": ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'required': ['a']}                                             | {'a': 1}        | {}               | body.a: is required
            {'additionalProperties': false}                                 | {}              | {'x.y': 1}       | body.x.y: is not allowed
            {'items': {'properties': {'n': {'type': 'integer'}}}}           | [{'n': 1.0}]    | [{}, {'n': 1.5}] | body.1.n: number found
            {'pattern': '^\\\\u00e9\\\\d{2,3}$'}                            | 'é12'           | 'e12'            | body: does not match
            {'uniqueItems': true}                                           | [1, '1', [1]]   | [{'a': 1, 'b': 2}, {'b': 2.0, 'a': 1}] | body: must have only unique
            {'enum': ['a', 1, {'x': [1], 'y': null}]}                       | {'y': null, 'x': [1]} | '1'        | body: does not have a value in the enumeration ["a", 1, {"x":[1],"y":null}]
            {'enum': [10, true]}                                            | 1e1             | 'true'           | body: does not have a value
            {'multipleOf': 0.01}                                            | 19.99           | 1e999999999      | body: must have an exponent
            {'items': {'$ref': '#'}, 'type': 'array'}                       | [[[]]]          | [[1]]            | body.0.0: integer found
            {'properties': {'$ref': {'const': 1}, 'id': {'const': 2}}}      | {'$ref': 1}     | {'id': 1}        | body.id: must be the constant
            {'$schema': 'urn:other', '$id': 'urn:x', 'type': 'string', 'format': 'email'} | 'x' | 1              | body: integer found
            {'$ref': '#/definitions/a%20b', 'definitions': {'a b': {'type': 'null'}}} | null  | 1                | body: integer found
            """)
    void passesWhatFitsAndPointsToWhatDoesNot(String source, String good, String bad, String complaint) {
        JsonSchema schema = compile(source);

        schema.check(json(good), FieldLocation.BODY);
        assertThatThrownBy(() -> schema.check(json(bad), FieldLocation.BODY)).hasMessageStartingWith(complaint);
    }

    @Test
    void aPatternThatWouldBacktrackWithoutEndIsAnswered() {
        assertThatThrownBy(() -> compile("{'pattern': '^(a+)+$'}")
                        .check(json("'" + "a".repeat(100_000) + "!'"), FieldLocation.BODY))
                .hasMessageContaining("does not match");
    }

    @Test
    void aPatternMayNameLoneSurrogates() {
        JsonSchema schema = compile("{'pattern': '^[^\\ud800-\\udfff]*$'}");

        schema.check(json("'why?'"), FieldLocation.BODY);
        assertThatThrownBy(() -> schema.check(json("'\\ud800'"), FieldLocation.BODY))
                .hasMessageContaining("does not match");
    }

    @ParameterizedTest
    @CsvSource({"definitions", "$defs"})
    void aTargetIsCheckedOnceHoweverItsReferencesAreSpelled(String section) {
        String references = IntStream.range(0, 1000)
                .mapToObj(spelling -> IntStream.range(0, 12)
                        .mapToObj(bit -> (spelling >> bit & 1) == 0 ? "a" : "%61")
                        .collect(joining("", "{'$ref': '#/" + section + "/", "'}")))
                .collect(joining(","));

        JsonSchema schema = compile(
                "{'type': 'object', 'items': [%s], '%s': {'aaaaaaaaaaaa': {'definitions': {'x': {'allOf': [%s{}]}}}}}"
                        .formatted(references, section, "{},".repeat(3000)));

        assertThatThrownBy(() -> schema.check(json("1"), FieldLocation.BODY)).hasMessageContaining("object expected");
    }

    @Test
    void theItemsThatContainsPassesOverAreNotHeldAgainstIt() {
        JsonNode items = json("[" + "0,".repeat(31_000) + "-1]");

        compile("{'contains': {'const': -1}}").check(items, FieldLocation.BODY);
        compile("{'not': {'contains': false}}").check(items, FieldLocation.BODY);
    }

    @Test
    void aSchemaThatOnlyRefersToItselfIsRefused() {
        assertThatThrownBy(() -> compile("{'allOf': [{'$ref': '#'}]}")).hasMessageContaining("too costly");
    }

    @Test
    void referencesThatDoubleAtEachLevelRunOutOfBudget() {
        String levels = IntStream.range(0, 60)
                .mapToObj(i -> "'d%d': {'anyOf': [{'$ref': '#/definitions/d%d'}, {'$ref': '#/definitions/d%2$d'}]}"
                        .formatted(i, i + 1))
                .collect(joining(","));
        JsonSchema schema =
                compile("{'items': {'$ref': '#/definitions/d0'}, 'definitions': {" + levels + ", 'd60': false}}");

        assertThatThrownBy(() -> schema.check(json("[1]"), FieldLocation.BODY)).hasMessageContaining("too costly");
    }

    @Test
    void theDeepestPayloadPassesARecursiveSchema() {
        JsonSchema schema = compile("{'anyOf': [{'type': 'null'}, {'type': 'array', 'items': {'$ref': '#'}}]}");

        schema.check(json("[".repeat(127) + "]".repeat(127)), FieldLocation.BODY);
        assertThatThrownBy(() -> schema.check(json("[".repeat(127) + "1" + "]".repeat(127)), FieldLocation.BODY))
                .hasMessageContaining("null expected");
    }

    @Test
    void manyFaultsGiveTwentyProblemsAndStillFailTheirBranch() {
        JsonNode numbers = json("[" + "1,".repeat(5000) + "1]");

        compile("{'not': {'items': {'type': 'string'}}, 'oneOf': [{'items': {'type': 'null'}}, {'type': 'array'}]}")
                .check(numbers, FieldLocation.BODY);
        assertThatThrownBy(() -> compile("{'items': {'type': 'string'}}").check(numbers, FieldLocation.BODY))
                .isInstanceOfSatisfying(
                        ApiException.class,
                        refusal -> assertThat(((ErrorBody.Invalid) refusal.body()).detail())
                                .hasSize(20));
    }

    @Test
    void aSchemaIsWeighedAndLimitedByItsPartsAndNotByItsText() {
        assertThat(compile("{'allOf': [" + "{},".repeat(10_000) + "{}]}").weight())
                .isGreaterThan(10
                        * compile("{'title': '" + "{},".repeat(10_000) + "'}").weight());
        assertThatThrownBy(() -> compile("{'allOf': [" + "{},".repeat(50_000) + "{}]}"))
                .hasMessageContaining("50000 subschemas");
        assertThatThrownBy(() -> compile("{'$ref': '#" + "/".repeat(2000) + "'}"))
                .hasMessageContaining("2000");
    }

    @Test
    void theErrorsOfBranchesCannotPileUp() {
        String names = IntStream.range(0, 20).mapToObj("'n%d'"::formatted).collect(joining(","));
        JsonSchema schema = compile("{'items': {'anyOf': [" + "{'$ref': '#/definitions/d'},".repeat(2000)
                + "true]}, 'definitions': {'d': {'required': [" + names + "]}}}");

        assertThatThrownBy(() -> schema.check(json("[{}]"), FieldLocation.BODY))
                .hasMessageContaining("16 MiB of failures");
        // Those of branches that have ended do not count.
        JsonSchema nullable = compile("{'maxItems': 1, 'items': {'anyOf': [{'type': 'null'}, true]}}");
        assertThatThrownBy(() -> nullable.check(json("[" + "0,".repeat(40_000) + "0]"), FieldLocation.BODY))
                .hasMessageStartingWith("body: must have at most 1 items");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'dependencies': {'a': ['%s']}}
            {'propertyNames': {'const': '%s'}}
            {'not': {'description': '%s'}}
            {'properties': {'a': {'contains': {'type': 'string', 'description': '%s'}}}}
            """)
    void errorsCountByTheirText(String failing) {
        JsonSchema schema = compile("{'items': {'anyOf': [" + "{'$ref': '#/definitions/d'},".repeat(100)
                + "true]}, 'definitions': {'d': " + failing.formatted("x".repeat(100_000)) + "}}");

        assertThatThrownBy(() -> schema.check(json("[{'a': [1]}]"), FieldLocation.BODY))
                .hasMessageContaining("16 MiB of failures");
    }

    @Test
    void errorsCountByThePathsToThem() {
        String chain = IntStream.range(0, 200)
                .mapToObj(i -> "'d%d': {'$ref': '#/definitions/d%d'}".formatted(i, i + 1))
                .collect(joining(","));
        JsonSchema schema = compile("{'items': {'anyOf': [" + "{'$ref': '#/definitions/d0'},".repeat(1500)
                + "true]}, 'definitions': {" + chain + ", 'd200': false}}");

        assertThatThrownBy(() -> schema.check(json("[1]"), FieldLocation.BODY))
                .hasMessageContaining("16 MiB of failures");
    }

    @Test
    void errorsThatAreDroppedAndThePayloadsOwnTextDoNotCount() {
        String names = IntStream.range(0, 1000).mapToObj("'n%d': 0"::formatted).collect(joining(",", "{", "}"));
        compile("{'not': {'propertyNames': {'const': '" + "x".repeat(10_000) + "'}}}")
                .check(json(names), FieldLocation.BODY);

        compile("{'anyOf': [" + "{'const': 'a'},".repeat(100) + "true]}")
                .check(json("'" + "x".repeat(1_000_000) + "'"), FieldLocation.BODY);

        compile("{'anyOf': [" + "{'$ref': '#/definitions/d'},".repeat(200) + "true], 'definitions': {'d': {'anyOf': ["
                        + "false,".repeat(199) + "false]}}}")
                .check(json("1"), FieldLocation.BODY);
    }

    private static JsonSchema compile(String schema) {
        return JsonSchema.compile(json(schema), SCHEMA);
    }

    private static JsonNode json(String text) {
        return Json.read(Api.bytes(text), JsonNode.class);
    }
}

package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.File;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each case edits one place of the real document. A case that expects no line is no break. */
class OpenApiComparisonTest {
    private static JsonNode document;

    @BeforeAll
    static void read() throws IOException {
        document = new YAMLMapper().readTree(new File("openapi/openapi.yaml"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ~1api~1v1~1usage | | GET /api/v1/usage: is gone
            ~1api~1v1~1new   | {'get': {}} |
            """)
    void paths(String path, String value, String line) {
        assertBreak("/paths/" + path, value, line);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            post | | POST /api/v1/app: is gone
            post/x-permission | 'operate' | POST /api/v1/app: permission was "manage_tenant", is now "operate"
            post/operationId | 'create' | POST /api/v1/app: operationId was "v1.application.create", is now "create"
            post/security | [{'adminToken': []}] | POST /api/v1/app: security was [{"apiKey":[]}], is now [{"adminToken":[]}]
            post/parameters/0/name | 'reuse' | POST /api/v1/app query parameter get_if_exists: is gone
            post/parameters/0/required | true | POST /api/v1/app query parameter get_if_exists: is newly required
            post/parameters/- | {'name': 'x', 'in': 'query', 'required': true} | POST /api/v1/app query parameter x: is newly required
            post/parameters/0/schema/type | 'string' | POST /api/v1/app query parameter get_if_exists: type was boolean, is now string
            post/parameters/0/schema/default | true | POST /api/v1/app query parameter get_if_exists: default was none, is now true
            post/parameters/0/explode | false | POST /api/v1/app query parameter get_if_exists: explode was none, is now false
            post/requestBody/content | {'text/plain': {}} | POST /api/v1/app body application/json: is gone
            get/requestBody | {'required': true} | GET /api/v1/app body: is newly required
            post/responses/201 | | POST /api/v1/app response 201: is gone
            post/responses/201/content | | POST /api/v1/app response 201 application/json: is gone
            post/parameters/- | {'name': 'x', 'in': 'query'} |
            post/parameters/1/name | 'idempotency-key' |
            post/requestBody/required | false |
            post/responses/409 | {} |
            post/responses/503 | |
            post/security/- | {'adminToken': []} |
            post/description | 'Other words' |
            """)
    void operations(String place, String value, String line) {
        assertBreak("/paths/~1api~1v1~1app/" + place, value, line);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            MessageIn/properties/tags | | request MessageIn.tags: is gone
            MessageIn/required/- | 'tags' | request MessageIn.tags: is newly required
            MessageIn/additionalProperties | false | request MessageIn.*: type was any, is now none
            MessageIn/properties/payload/type | 'string' | request MessageIn.payload: type was object, is now string
            MessageIn/properties/eventId/type | 'string' | request MessageIn.eventId: type was string or null, is now string
            MessageIn/properties/application | {'$ref': '#/components/schemas/ApplicationIn'} | request MessageIn.application: type was object or null, is now object
            MessageIn/properties/tags/maxItems | 4 | request MessageIn.tags: maxItems was 5, is now 4
            MessageIn/properties/tags/items/maxLength | 9 | request MessageIn.tags[]: maxLength was none, is now 9
            MessageIn/properties/orderingKey/minLength | 2 | request MessageIn.orderingKey: minLength was 1, is now 2
            MessageIn/properties/orderingKey/pattern | '^a' | request MessageIn.orderingKey: pattern was none, is now "^a"
            MessageIn/properties/orderingKey/enum | ['a'] | request MessageIn.orderingKey: enum was none, is now ["a"]
            MessageIn/properties/orderingKey/format | 'uuid' | request MessageIn.orderingKey: format was none, is now "uuid"
            Ordering/enum | ['ascending'] | request Ordering: value "descending" is gone
            MessageIn/properties/madeUp   | {'type': 'integer'} |
            MessageIn/required | ['payload'] |
            MessageIn/properties/tags/maxItems | 6 |
            MessageIn/properties/eventId/pattern | |
            MessageIn/properties/eventType/type | ['null', 'string'] |
            MessageIn/properties/eventType/examples | ['other'] |
            MessageIn/properties/payloadRetentionHours/format | 'int64' |
            Ordering/enum | ['random', 'descending', 'ascending'] |
            """)
    void requests(String place, String value, String line) {
        assertBreak("/components/schemas/" + place, value, line);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            MessageOut/properties/tags | | response MessageOut.tags: is gone
            MessageOut/required | ['eventType', 'payload', 'timestamp'] | response MessageOut.id: is no longer required
            MessageOut/properties/id/type | ['string', 'null'] | response MessageOut.id: type was string, is now string or null
            MessageOut/properties/tags/items/type | 'integer' | response MessageOut.tags[]: type was string, is now integer
            MessageOut/properties/timestamp/format | | response MessageOut.timestamp: format was "date-time", is now none
            ApplicationOut/properties/metadata/additionalProperties | | response ApplicationOut.metadata.*: type was string, is now any
            HttpErrorOut/properties/code | | response HttpErrorOut.code: is gone
            MessageOut/properties/madeUp   | {'type': 'integer'} |
            MessageOut/required/- | 'tags' |
            MessageOut/properties/eventId/type | 'string' |
            BackgroundTaskStatus/enum/- | 'madeUp' |
            """)
    void responses(String place, String value, String line) {
        assertBreak("/components/schemas/" + place, value, line);
    }

    private static void assertBreak(String pointer, String value, String line) {
        assertThat(OpenApiComparison.breaks(document, JsonEdit.apply(document, pointer, value))
                        .lines())
                .isEqualTo(line == null ? List.of() : List.of(line));
    }
}

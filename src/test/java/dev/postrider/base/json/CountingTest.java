package dev.postrider.base.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Collections;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class CountingTest extends ApiTest {
    private static final String DENSE = "[" + "{},".repeat(340_000) + "{}]";

    @Test
    void aLongListIsRefusedWithItsOwnLimitBeforeItsEnd() {
        String neverEnding = "{'eventType': 'a', 'payload': {}, 'tags': [" + "'!',".repeat(500_000);

        assertThat(api.post(app + "/msg", neverEnding).expectInvalid("body.tags"))
                .isEqualTo("size must be between 0 and 5");
    }

    @Test
    void aFieldThatNamesNoLimitHasOneAllTheSame() {
        String metadata = "{" + join(1001, i -> "'" + i + "': null") + "}";

        assertThat(api.post(app + "/msg", "{'application': {'metadata': " + metadata + "}}")
                        .expectInvalid("body.application.metadata"))
                .contains("1000 entries");
        assertThat(api.patch(app, "{'metadata': " + metadata + "}").expectInvalid("body.metadata"))
                .contains("1000 entries");
        assertThat(api.post(app + "/msg", "{'transformationsParams': {'x': " + DENSE + "}}")
                        .expectInvalid("body.transformationsParams"))
                .contains("5000 JSON values");
    }

    @Test
    void listsThatAreEachShortEnoughAreCountedTogether() {
        String type = "{'name': '!', 'description': ''}";
        String schema = "[" + join(200, i -> "0") + "]";
        assertThat(api.post("/api/v1/event-type", "{'schemas': {" + join(2000, i -> "'" + i + "': " + schema) + "}}")
                        .expectInvalid("body"))
                .contains("250000 JSON values");
        assertThat(api.post("/api/v1/environment/import", "{'eventTypes': [" + join(2000, i -> type) + "]}")
                        .expect(422)
                        .path("detail"))
                .hasSize(1);
    }

    @Test
    void aSmallBodyStillHasAllItsProblemsListed() {
        JsonNode refusal = api.post(
                        app + "/msg",
                        Map.of("eventType", "!", "payload", Map.of(), "tags", Collections.nCopies(6, "a")))
                .expect(422);

        assertThat(refusal.findValues("loc").stream().map(JsonNode::toString))
                .containsExactly("[\"body\",\"eventType\"]", "[\"body\",\"tags\"]");
    }

    @Test
    void payloadsAndUnknownFieldsAreNotCounted() {
        api.post(app + "/msg", "{'x': " + DENSE + ", 'payload': {'x': " + DENSE + "}, 'eventType': 'a'}")
                .expect(202);

        JsonNode changed = api.patch(app, "{'x': " + DENSE + ", 'name': 'né', 'y': " + DENSE + ", 'throttleRate': 7}")
                .expect(200);
        assertThat(changed.path("name").asText()).isEqualTo("né");
        assertThat(changed.path("throttleRate").asInt()).isEqualTo(7);
    }

    @Test
    void aRefusalRepeatsOnlyTheStartOfALongKey() {
        JsonNode refusal = api.patch(app, "{'metadata': {'" + "k".repeat(40_000) + "': 1}}")
                .expect(422);

        assertThat(refusal.at("/detail/0/loc/2").asText()).isEqualTo("k".repeat(299) + "…");
    }

    @Test
    void aListInAQueryIsCounted() {
        api.get(app + "/msg?event_types=" + join(1000, i -> "t" + i)).expect(200);
        assertThat(api.get(app + "/msg?event_types=" + join(1001, i -> "t" + i)).expectInvalid("query.event_types"))
                .contains("1000");
    }

    private static String join(int count, IntFunction<String> item) {
        return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(","));
    }
}

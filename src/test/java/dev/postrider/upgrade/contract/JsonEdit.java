package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.json.Json;
import dev.postrider.testing.Api;

/** Makes variants of a real document. */
final class JsonEdit {
    private JsonEdit() {}

    /** A copy with a member set, or removed if the value is null, or appended if the pointer ends in "-". */
    static JsonNode apply(JsonNode document, String pointer, String value) {
        JsonNode copy = document.deepCopy();
        JsonPointer path = JsonPointer.compile(pointer);
        JsonNode parent = copy.requiredAt(path.head());
        String member = path.last().getMatchingProperty();
        if (value == null) {
            ((ObjectNode) parent).remove(member);
        } else if (member.equals("-")) {
            ((ArrayNode) parent).add(parse(value));
        } else {
            ((ObjectNode) parent).set(member, parse(value));
        }
        assertThat(copy.equals(document))
                .as("the edit of %s changes nothing", pointer)
                .isFalse();
        return copy;
    }

    /** Single quotes stand for double ones. */
    static JsonNode parse(String json) {
        return Json.read(Api.bytes(json), JsonNode.class);
    }
}

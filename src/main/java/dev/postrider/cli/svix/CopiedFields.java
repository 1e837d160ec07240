package dev.postrider.cli.svix;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.Rules;
import java.util.stream.Stream;

/** Builds the body of a PUT from what a list gave. */
final class CopiedFields {
    private static final String UID_PREFIX = "svix-";

    private CopiedFields() {}

    static ObjectNode only(JsonNode row, String... names) {
        ObjectNode body = Json.MAPPER.createObjectNode();
        Stream.of(names).filter(row::hasNonNull).forEach(name -> body.set(name, row.get(name)));
        return body;
    }

    /** A thing without a usable uid gets one from its old id, by which the next run finds it, and so can the user's code. */
    static String uid(JsonNode row) {
        String own = row.path("uid").textValue();
        return own == null || Rules.isDotSegment(own)
                ? UID_PREFIX + row.path("id").asText()
                : own;
    }
}

package dev.postrider.sandbox.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.json.JsonSize;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** Finds the schemas within a schema, so that a property named like a keyword is not taken for one. */
public final class Subschemas {
    private static final Set<String> DIRECT = Set.of(
            "items",
            "prefixItems",
            "additionalItems",
            "contains",
            "additionalProperties",
            "propertyNames",
            "if",
            "then",
            "else",
            "allOf",
            "anyOf",
            "oneOf",
            "not");
    private static final Set<String> BY_NAME =
            Set.of("properties", "patternProperties", "dependencies", "definitions", "$defs");

    /** Such as those of an enum. */
    private static final int PLAIN_VALUES_PER_PART = 16;

    private Subschemas() {}

    /** The schemas and keywords at all levels, for each of which the validator keeps an object. */
    static int partsOf(JsonNode schema) {
        int parts = 1 + schema.size();
        for (Map.Entry<String, JsonNode> keyword : schema.properties()) {
            JsonNode value = keyword.getValue();
            boolean direct = DIRECT.contains(keyword.getKey());
            if (keyword.getKey().equals("definitions") || keyword.getKey().equals("$defs")) {
                // The rest of a definition counts once something refers to it.
                parts += value.size();
            } else if (BY_NAME.contains(keyword.getKey()) || (direct && value.isArray())) {
                parts += value.valueStream().mapToInt(Subschemas::partsOf).sum();
            } else {
                parts += direct ? partsOf(value) : (int) (JsonSize.valuesIn(value) / PLAIN_VALUES_PER_PART);
            }
        }
        return parts;
    }

    /** Those one level down that are objects, each with its place. */
    public static void forEach(JsonNode schema, FieldLocation place, BiConsumer<ObjectNode, FieldLocation> action) {
        BiConsumer<JsonNode, FieldLocation> ifObject = (node, at) -> {
            if (node instanceof ObjectNode object) {
                action.accept(object, at);
            }
        };
        schema.forEachEntry((keyword, value) -> {
            if (BY_NAME.contains(keyword)) {
                value.forEachEntry(
                        (name, each) -> ifObject.accept(each, place.at(keyword).at(name)));
            } else if (DIRECT.contains(keyword)) {
                ifObject.accept(value, place.at(keyword));
                for (int i = 0; value.isArray() && i < value.size(); i++) {
                    ifObject.accept(value.get(i), place.at(keyword).at(i));
                }
            }
        });
    }
}

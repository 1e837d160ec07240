package dev.postrider.upgrade.contract;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** A document with JSON Schemas in it, which it unfolds through $ref, allOf, anyOf and oneOf. */
record SchemaDocument(JsonNode root) {
    static final List<String> TYPES = List.of("object", "array", "string", "number", "integer", "boolean", "null");

    /** What the node refers to, or else the node itself. */
    JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? root.requiredAt(node.get("$ref").asText().substring(1)) : node;
    }

    /** The forms of a value to which all these schemas apply. */
    List<Shape> shapes(Set<JsonNode> schemas) {
        List<Set<JsonNode>> alternatives = List.of(Set.of());
        for (JsonNode schema : schemas) {
            alternatives = unfold(alternatives, schema);
        }
        return alternatives.stream()
                .flatMap(parts -> TYPES.stream()
                        .filter(type -> parts.stream().allMatch(part -> allows(part, type)))
                        .map(type -> new Shape(type, parts)))
                .toList();
    }

    private List<Set<JsonNode>> unfold(List<Set<JsonNode>> alternatives, JsonNode schema) {
        return alternatives.stream()
                .flatMap(parts -> add(parts, schema).stream())
                .toList();
    }

    private List<Set<JsonNode>> add(Set<JsonNode> parts, JsonNode schema) {
        Set<JsonNode> more = new LinkedHashSet<>(parts);
        if (!more.add(schema)) {
            return List.of(parts);
        }
        List<Set<JsonNode>> alternatives = unfold(List.of(more), resolve(schema));
        for (JsonNode part : schema.path("allOf")) {
            alternatives = unfold(alternatives, part);
        }
        for (String choice : List.of("anyOf", "oneOf")) {
            if (schema.has(choice)) {
                List<Set<JsonNode>> chosen = new ArrayList<>();
                for (JsonNode branch : schema.get(choice)) {
                    chosen.addAll(unfold(alternatives, branch));
                }
                alternatives = chosen;
            }
        }
        return alternatives;
    }

    private static boolean allows(JsonNode schema, String type) {
        if (schema.isBoolean()) {
            return schema.asBoolean();
        }
        JsonNode declared = schema.path("type");
        Stream<String> types;
        if (declared.isArray()) {
            types = declared.valueStream().map(JsonNode::asText);
        } else if (declared.isTextual()) {
            types = Stream.of(declared.asText());
        } else if (schema.has("enum")) {
            types = schema.get("enum").valueStream().map(SchemaDocument::typeOf);
        } else if (schema.has("const")) {
            types = Stream.of(typeOf(schema.get("const")));
        } else {
            return true;
        }
        return types.anyMatch(one -> one.equals(type) || (one.equals("number") && type.equals("integer")));
    }

    private static String typeOf(JsonNode value) {
        return value.isIntegralNumber() ? "integer" : value.getNodeType().name().toLowerCase(Locale.ROOT);
    }
}

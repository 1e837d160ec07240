package dev.postrider.eventtype.bulk;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.json.Json;
import dev.postrider.eventtype.EventTypes;
import dev.postrider.sandbox.schema.JsonSchema;
import dev.postrider.sandbox.schema.Subschemas;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lifts one schema out of an OpenAPI document as draft 7. What it refers to is copied once, under {@code definitions},
 * so that cycles survive and shared parts cannot multiply.
 */
final class SchemaExtraction {
    private final DocumentPart document;
    private final ObjectNode definitions = Json.MAPPER.createObjectNode();

    /** By the offset of what they name. */
    private final Map<Integer, String> names = new HashMap<>();

    private final Set<String> taken = new HashSet<>();
    private final Deque<DocumentPart> waiting = new ArrayDeque<>();
    private final ImportBudget budget;
    private long bytes;

    private SchemaExtraction(DocumentPart document, ImportBudget budget) {
        this.document = document;
        this.budget = budget;
    }

    static ObjectNode extract(DocumentPart document, DocumentPart schema, ImportBudget budget) {
        SchemaExtraction extraction = new SchemaExtraction(document, budget);
        ObjectNode root = extraction.copy(schema);
        while (!extraction.waiting.isEmpty()) {
            DocumentPart next = extraction.waiting.remove();
            extraction.definitions.set(requireNonNull(extraction.names.get(next.offset())), extraction.copy(next));
        }
        return extraction.definitions.isEmpty() ? root : root.set("definitions", extraction.definitions);
    }

    private ObjectNode copy(DocumentPart source) {
        JsonNode tree = source.tree();
        bytes += budget.spendOn(tree);
        if (bytes > EventTypes.MOST_SCHEMA_BYTES) {
            throw source.place()
                    .refusal("makes a webhook's schema larger than " + EventTypes.MOST_SCHEMA_BYTES + " bytes");
        }
        if (tree.isBoolean()) {
            ObjectNode schema = Json.MAPPER.createObjectNode();
            return tree.asBoolean() ? schema : schema.set("not", schema.objectNode());
        }
        if (!tree.isObject()) {
            throw source.place().refusal("must be an object");
        }
        ObjectNode copy = tree.deepCopy();
        convert(copy, source.place());
        JsonSchema.requireDraft7(copy, source.place());
        return copy;
    }

    private void convert(ObjectNode schema, FieldLocation place) {
        // Definitions are reached through the references to them.
        schema.remove(List.of("$id", "$schema", "definitions", "$defs"));
        Subschemas.forEach(schema, place, this::convert);
        if (schema.has("$ref")) {
            String name = define(document.follow(schema.remove("$ref"), place.at("$ref")));
            // Draft 7 ignores whatever stands beside a reference.
            (schema.isEmpty()
                            ? schema
                            : schema.withArray(
                                            com.fasterxml.jackson.core.JsonPointer.compile("/allOf"),
                                            JsonNode.OverwriteMode.ALL,
                                            true)
                                    .addObject())
                    .put("$ref", "#/definitions/" + name);
        }
        if (schema.has("example")) {
            schema.putIfAbsent("examples", schema.arrayNode().add(schema.remove("example")));
        }
        if (schema.has("prefixItems")) {
            JsonNode rest = schema.replace("items", schema.remove("prefixItems"));
            if (rest != null) {
                schema.set("additionalItems", rest);
            }
        }
        if (schema.has("dependentRequired")) {
            schema.putIfAbsent("dependencies", schema.remove("dependentRequired"));
        }
        exclusive(schema, "exclusiveMinimum", "minimum");
        exclusive(schema, "exclusiveMaximum", "maximum");
        if (schema.path("nullable").asBoolean()) {
            allowNull(schema);
        }
        schema.remove("nullable");
    }

    private String define(DocumentPart target) {
        return names.computeIfAbsent(target.offset(), offset -> {
            waiting.add(target);
            String name = offset == document.offset() ? "root" : target.name().replaceAll("[^\\w.-]", "_");
            while (name.isEmpty() || !taken.add(name)) {
                name += "_" + taken.size();
            }
            return name;
        });
    }

    /** OpenAPI 3.0 has a flag where draft 7 has the bound itself. */
    private static void exclusive(ObjectNode schema, String flag, String bound) {
        if (schema.path(flag).isBoolean() && schema.remove(flag).asBoolean() && schema.has(bound)) {
            schema.set(flag, schema.remove(bound));
        }
    }

    private static void allowNull(ObjectNode schema) {
        ObjectNode unlessNull = schema.objectNode();
        for (String keyword : List.of("allOf", "anyOf", "oneOf")) {
            if (schema.has(keyword)) {
                unlessNull.set(keyword, schema.remove(keyword));
            }
        }
        if (!unlessNull.isEmpty()) {
            schema.putArray("anyOf").add(unlessNull).addObject().put("type", "null");
        }
        if (schema.path("type").isTextual() && !schema.path("type").asText().equals("null")) {
            schema.set("type", schema.arrayNode().add(schema.get("type")).add("null"));
        }
        if (schema.get("enum") instanceof ArrayNode values
                && values.valueStream().noneMatch(JsonNode::isNull)) {
            values.addNull();
        }
    }
}

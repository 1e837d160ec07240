package dev.postrider.portal.catalogue;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.portal.page.DisplayFormats;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One row of the table that explains a JSON Schema. */
public record SchemaField(String path, String type, boolean required, String description, String choices) {
    /** Follows properties and items. What else the schema says is in its source, beside the table. */
    static List<SchemaField> of(JsonNode schema, int most) {
        List<SchemaField> rows = new ArrayList<>();
        collect(schema, "", rows, most);
        return rows;
    }

    private static void collect(JsonNode schema, String prefix, List<SchemaField> rows, int most) {
        Set<String> required =
                schema.path("required").valueStream().map(JsonNode::asText).collect(toSet());
        for (Map.Entry<String, JsonNode> property : schema.path("properties").properties()) {
            if (rows.size() == most) {
                return;
            }
            JsonNode field = property.getValue();
            // Shortened, because every field beneath this one repeats it.
            String path = DisplayFormats.brief(prefix + property.getKey());
            rows.add(new SchemaField(
                    path,
                    type(field),
                    required.contains(property.getKey()),
                    field.path("description").asText(),
                    field.path("enum").valueStream().map(JsonNode::toString).collect(joining(", "))));
            if (field.has("items")) {
                collect(field.path("items"), path + "[].", rows, most);
            } else {
                collect(field, path + ".", rows, most);
            }
        }
    }

    private static String type(JsonNode field) {
        JsonNode type = field.path("type");
        String name =
                type.isArray() ? type.valueStream().map(JsonNode::asText).collect(joining(" or ")) : type.asText("any");
        return field.has("format") ? name + " (" + field.path("format").asText() + ")" : name;
    }
}

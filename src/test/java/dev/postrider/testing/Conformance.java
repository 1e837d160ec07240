package dev.postrider.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.postrider.base.json.Json;
import java.util.List;

/** Checks values against the schemas of the OpenAPI document. */
public final class Conformance {
    private static final SchemaRegistry REGISTRY =
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

    private final JsonNode schemas;

    public Conformance(Routes routes) {
        schemas = routes.document().at("/components/schemas").deepCopy();
        // A field that the document does not name is a fault too.
        schemas.forEach(schema -> {
            if (schema.has("properties")) {
                ((ObjectNode) schema).putIfAbsent("additionalProperties", Json.tree("false"));
            }
        });
    }

    /** For an answer that is not an error. */
    public List<String> problems(Routes.Route route, int status, String body) {
        JsonNode response = route.operation().at("/responses/" + status);
        JsonNode schema = response.at("/content/application~1json/schema");
        if (response.isMissingNode() || (response.has("content") == body.isEmpty())) {
            return List.of(route + " is not documented to answer " + status + " " + body);
        }
        return schema.isMissingNode()
                ? List.of()
                : problems(schema, Json.tree(body)).stream()
                        .map(problem -> route + " " + problem)
                        .toList();
    }

    public List<String> problems(JsonNode schema, JsonNode value) {
        ObjectNode whole = Json.read(schema.toString().replace("#/components/schemas/", "#/$defs/"), ObjectNode.class);
        if (whole.findValue("$ref") != null) {
            whole.set("$defs", reachable(schema, Json.MAPPER.createObjectNode()));
        }
        whole.remove("deprecated");
        return REGISTRY.getSchema(whole).validate(value).stream()
                .map(Object::toString)
                .toList();
    }

    private ObjectNode reachable(JsonNode schema, ObjectNode found) {
        for (String ref : schema.findValuesAsText("$ref")) {
            String name = ref.substring(ref.lastIndexOf('/') + 1);
            if (!found.has(name)) {
                found.set(name, Json.tree(schemas.get(name).toString().replace("#/components/schemas/", "#/$defs/")));
                reachable(schemas.get(name), found);
            }
        }
        return found;
    }
}

package dev.postrider.upgrade.contract;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.postrider.upgrade.contract.SchemaComparison.Direction;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Compares two OpenAPI 3.1 documents as a client of the released one sees them. */
final class OpenApiComparison {
    private record Route(JsonNode operation, Map<String, JsonNode> parameters, List<JsonNode> security) {}

    private static final Set<String> METHODS =
            Set.of("get", "put", "post", "delete", "options", "head", "patch", "trace");

    private final Breaks breaks = new Breaks();
    private final SchemaDocument released;
    private final SchemaDocument current;
    private final SchemaComparison requests;
    private final SchemaComparison responses;

    private OpenApiComparison(SchemaDocument released, SchemaDocument current) {
        this.released = released;
        this.current = current;
        this.requests = new SchemaComparison(released, current, Direction.INPUT);
        this.responses = new SchemaComparison(released, current, Direction.OUTPUT);
    }

    static Breaks breaks(JsonNode released, JsonNode current) {
        OpenApiComparison comparison = new OpenApiComparison(new SchemaDocument(released), new SchemaDocument(current));
        comparison.breaks.compareEach(
                "", routes(comparison.released), routes(comparison.current), comparison::compareRoute);
        return comparison.breaks;
    }

    private void compareRoute(String where, Route before, Route after) {
        breaks.requireSame(
                where, "operationId", before.operation.get("operationId"), after.operation.get("operationId"));
        breaks.requireSame(
                where, "permission", before.operation.get("x-permission"), after.operation.get("x-permission"));
        if (!after.security.isEmpty() && (before.security.isEmpty() || !after.security.containsAll(before.security))) {
            breaks.changed(where, "security", before.security, after.security);
        }
        breaks.compareEach(where + " ", before.parameters, after.parameters, (parameter, was, is) -> {
            breaks.requireSame(parameter, "style", was.get("style"), is.get("style"));
            breaks.requireSame(parameter, "explode", was.get("explode"), is.get("explode"));
            breaks.addAll(requests.compare(parameter, was.path("schema"), is.path("schema")));
        });
        after.parameters.forEach((name, is) -> compareRequired(
                where + " " + name, before.parameters.getOrDefault(name, MissingNode.getInstance()), is));

        JsonNode bodyBefore = released.resolve(before.operation.path("requestBody"));
        JsonNode bodyAfter = current.resolve(after.operation.path("requestBody"));
        compareRequired(where + " body", bodyBefore, bodyAfter);
        compareContent(where + " body", bodyBefore, bodyAfter, requests);

        Map<String, JsonNode> answersBefore = members(before.operation.path("responses"));
        Map<String, JsonNode> answersAfter = members(after.operation.path("responses"));
        // An error that no longer happens breaks nobody.
        answersBefore.keySet().removeIf(status -> !status.matches("[23].*") && !answersAfter.containsKey(status));
        breaks.compareEach(
                where + " response ",
                answersBefore,
                answersAfter,
                (answer, was, is) -> compareResponse(answer, released.resolve(was), current.resolve(is)));
    }

    private void compareResponse(String where, JsonNode before, JsonNode after) {
        breaks.requireKept(
                where,
                "header",
                members(before.path("headers")).keySet(),
                members(after.path("headers")).keySet());
        compareContent(where, before, after, responses);
    }

    private void compareRequired(String where, JsonNode before, JsonNode after) {
        if (after.path("required").asBoolean() && !before.path("required").asBoolean()) {
            breaks.add(where, "is newly required");
        }
    }

    private void compareContent(String where, JsonNode before, JsonNode after, SchemaComparison schemas) {
        breaks.compareEach(
                where + " ",
                members(before.path("content")),
                members(after.path("content")),
                (media, was, is) -> breaks.addAll(schemas.compare(media, was.path("schema"), is.path("schema"))));
    }

    private static Map<String, Route> routes(SchemaDocument document) {
        Map<String, Route> routes = new HashMap<>();
        members(document.root().required("paths"))
                .forEach((path, item) -> members(item).forEach((method, operation) -> {
                    if (METHODS.contains(method)) {
                        routes.put(method.toUpperCase(Locale.ROOT) + " " + path, route(document, item, operation));
                    }
                }));
        return routes;
    }

    private static Route route(SchemaDocument document, JsonNode pathItem, JsonNode operation) {
        Map<String, JsonNode> parameters = new HashMap<>();
        for (JsonNode owner : List.of(pathItem, operation)) {
            owner.path("parameters").valueStream().map(document::resolve).forEach(parameter -> {
                String in = parameter.path("in").asText();
                String name = parameter.path("name").asText();
                parameters.put(
                        in + " parameter " + (in.equals("header") ? name.toLowerCase(Locale.ROOT) : name), parameter);
            });
        }
        JsonNode security = (operation.has("security") ? operation : document.root()).path("security");
        return new Route(operation, parameters, security.valueStream().toList());
    }

    private static Map<String, JsonNode> members(JsonNode object) {
        return new HashMap<>(object.propertyStream().collect(toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }
}

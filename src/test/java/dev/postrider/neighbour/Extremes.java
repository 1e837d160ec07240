package dev.postrider.neighbour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.json.Json;
import dev.postrider.neighbour.Call.Reply;
import dev.postrider.testing.Api;
import dev.postrider.testing.Routes;
import dev.postrider.testing.Routes.Fixture;
import dev.postrider.testing.Routes.Route;
import dev.postrider.testing.TestTenant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The requests at and beyond the limits of one operation, made from the OpenAPI document. */
final class Extremes {

    private static final String HOLE = "the extreme value";
    private static final int QUERY_BYTES = 15_000;

    /** A limit that a large body meets first may hide what many middling ones cost. */
    private static final int MIDDLING = 120 << 10;

    private final Routes routes;
    private final Route route;
    private final Fixture fixture;
    private final Api client;
    private final String path;

    Extremes(Routes routes, Route route, TestTenant tenant, Fixture fixture) {
        this.routes = routes;
        this.route = route;
        this.fixture = fixture;
        this.client = route.isForOperator() ? tenant.operator() : tenant.api();
        this.path = routes.path(route, fixture);
        assertThat(path)
                .as("Routes.Fixture has a value for each parameter of %s", route)
                .doesNotContain("unknown", "{");
    }

    Call plain() {
        JsonNode body = routes.body(route, fixture);
        return call(body == null ? "" : body.toString());
    }

    /** Sends every field at its largest, and takes back those that are refused, such as one of two alternatives. */
    Reply sendLargest() {
        ObjectNode example = (ObjectNode) routes.body(route, fixture);
        ObjectNode body = new Largest(routes, fixture).body(route);
        while (true) {
            Reply reply = Crowd.once(call(body.toString()).about("the largest values"));
            String field =
                    reply.status() == 422 ? reply.json().at("/detail/0/loc/1").asText() : "";
            if (!body.has(field) || body.get(field).equals(example.get(field))) {
                return reply;
            }
            if (example.has(field)) {
                body.set(field, example.get(field));
            } else {
                body.remove(field);
            }
        }
    }

    /** Valid bodies but for one field, in which is all that a body can hold. */
    List<Call> oversized() {
        List<Call> calls = new ArrayList<>();
        addFields(calls, "body", route.bodySchema(), UnaryOperator.identity());
        return calls;
    }

    Call denseUnknownField(boolean large) {
        return call(with(route.bodySchema(), "unknown", Shapes.dense(large ? Shapes.LARGE : MIDDLING)))
                .about("a dense unknown field");
    }

    /** With all that a page can be asked to include. */
    Call largestPage() {
        StringBuilder query = new StringBuilder("limit=250");
        queryNames()
                .filter(name -> name.matches("(with|include|expanded)_.*"))
                .forEach(name -> query.append('&').append(name).append("=true"));
        return Call.get(client, withQuery(query.toString()));
    }

    List<Call> longQueries() {
        return queryNames()
                .flatMap(Extremes::longQueries)
                .map(query -> new Call(client, route.method(), withQuery(query), plain().body(), ""))
                .toList();
    }

    static Stream<String> longQueries(String name) {
        return Stream.of(
                name + "=" + "9".repeat(QUERY_BYTES),
                name + "=" + Shapes.joined(Shapes::name, QUERY_BYTES),
                (name + "=a&").repeat(QUERY_BYTES / (name.length() + 3)),
                name + "%5B2000000000%5D=a");
    }

    private Stream<String> queryNames() {
        return route.parameters("query").stream()
                .map(parameter -> parameter.path("name").asText());
    }

    private String withQuery(String query) {
        return path + (path.contains("?") ? "&" : "?") + query;
    }

    private void addFields(List<Call> calls, String place, JsonNode object, UnaryOperator<String> inBody) {
        add(
                calls,
                place + ".unknown",
                value -> inBody.apply(with(object, "unknown", value)),
                Shapes.deep(Shapes.LARGE),
                Shapes.map("0", Shapes.LARGE));
        routes.resolve(object)
                .path("properties")
                .properties()
                .forEach(field -> addValues(
                        calls,
                        place + "." + field.getKey(),
                        routes.resolve(field.getValue()),
                        value -> inBody.apply(with(object, field.getKey(), value))));
    }

    private void addValues(List<Call> calls, String place, JsonNode schema, UnaryOperator<String> inBody) {
        int bytes = Shapes.LARGE;
        switch (Routes.typeOf(schema)) {
            case "array" -> {
                JsonNode item = routes.resolve(schema.path("items"));
                boolean names = Routes.typeOf(item).equals("string") && !item.has("enum");
                String valid = names
                        ? Shapes.list(i -> '"' + Shapes.name(i) + '"', bytes)
                        : Shapes.list(routes.example(item, fixture).toString(), bytes);
                add(calls, place, inBody, valid, Shapes.list(names ? "\"!\"" : "{}", bytes));
                if (item.has("properties")) {
                    addFields(calls, place + "[0]", item, value -> inBody.apply("[" + value + "]"));
                }
            }
            case "object" -> {
                JsonNode entry = routes.resolve(schema.path("additionalProperties"));
                if (schema.has("properties")) {
                    addFields(calls, place, schema, inBody);
                } else if (entry.isObject()) {
                    add(calls, place, inBody, Shapes.map(entry.has("properties") ? "{}" : "\"\"", bytes));
                    addValues(calls, place + ".a", entry, value -> inBody.apply("{\"a\":" + value + "}"));
                } else {
                    // A payload may be only half of a body, and a schema an eighth.
                    for (int size : List.of(bytes, bytes / 2, bytes / 9)) {
                        add(calls, place, inBody, Shapes.dense(size), Shapes.deep(size), Shapes.map("{}", size));
                    }
                    add(calls, place, inBody, Shapes.bottomless(bytes));
                }
            }
            case "string" -> {
                String start = Largest.isUrl(place, schema) ? fixture.receiverUrl() + "/" : "";
                // As a document, for the fields that hold one.
                add(calls, place, inBody, '"' + start + Shapes.list("{}", bytes) + '"');
            }
            default -> calls.add(call(inBody.apply("1e999999999")).about("a huge number in " + place));
        }
    }

    private void add(List<Call> calls, String place, UnaryOperator<String> inBody, String... values) {
        for (String value : values) {
            calls.add(call(inBody.apply(value))
                    .about("%d bytes of %s… in %s".formatted(value.length(), value.substring(0, 16), place)));
        }
    }

    /** The object's example, with one field set to JSON text. */
    private String with(JsonNode object, String field, String value) {
        ObjectNode example = (ObjectNode) routes.example(object, fixture);
        return example.put(field, HOLE).toString().replace(Json.write(HOLE), value);
    }

    private Call call(String body) {
        return Call.of(client, route.method(), path, body.getBytes(UTF_8));
    }
}

package dev.postrider.upgrade.contract;

import static java.util.Comparator.comparingInt;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Compares a released JSON Schema with the current one: input may only get looser, and output only firmer. */
final class SchemaComparison {
    enum Direction {
        INPUT("request "),
        OUTPUT("response ");

        private final String prefix;

        Direction(String prefix) {
            this.prefix = prefix;
        }
    }

    private record Pair(Set<JsonNode> released, Set<JsonNode> current) {}

    private final SchemaDocument released;
    private final SchemaDocument current;
    private final Direction direction;
    private final Set<Pair> underWay = new HashSet<>();

    SchemaComparison(SchemaDocument released, SchemaDocument current, Direction direction) {
        this.released = released;
        this.current = current;
        this.direction = direction;
    }

    Breaks compare(String where, JsonNode before, JsonNode after) {
        return compare(where, Set.of(before), Set.of(after));
    }

    private Breaks compare(String where, Set<JsonNode> before, Set<JsonNode> after) {
        Pair pair = new Pair(before, after);
        // A schema that contains itself is already being compared further up.
        if (!underWay.add(pair)) {
            return new Breaks();
        }
        Breaks breaks = compareAlternatives(where, released.shapes(before), current.shapes(after));
        underWay.remove(pair);
        return breaks;
    }

    /** Each form that one side may send needs a form that the other side takes. The nearest one is reported. */
    private Breaks compareAlternatives(String where, List<Shape> before, List<Shape> after) {
        boolean input = direction == Direction.INPUT;
        Breaks breaks = new Breaks();
        for (Shape sent : input ? before : after) {
            (input ? after : before)
                    .stream()
                            .filter(taken -> taken.type().equals(sent.type()))
                            .map(taken -> input ? compareShapes(where, sent, taken) : compareShapes(where, taken, sent))
                            .min(comparingInt(found -> found.lines().size()))
                            .ifPresentOrElse(
                                    breaks::addAll, () -> breaks.changed(where, "type", types(before), types(after)));
        }
        return breaks;
    }

    private Breaks compareShapes(String place, Shape before, Shape after) {
        // A component goes by its own name, so that its break is listed once and not for each use.
        String where = before.name().map(name -> direction.prefix + name).orElse(place);
        Breaks breaks = new Breaks();
        if (before.type().equals("null")) {
            return breaks;
        }
        if (direction == Direction.INPUT) {
            ValueRules.compareInput(where, before, after, breaks);
        } else {
            ValueRules.compareOutput(where, before, after, breaks);
        }
        if (before.type().equals("array")) {
            breaks.addAll(compare(where + "[]", before.all("items"), after.all("items")));
        } else if (before.type().equals("object")) {
            compareFields(where, before, after, breaks);
        }
        return breaks;
    }

    private void compareFields(String where, Shape before, Shape after, Breaks breaks) {
        for (String name : before.fields()) {
            String field = where + "." + name;
            if (!after.fields().contains(name)) {
                breaks.add(field, "is gone");
                continue;
            }
            breaks.addAll(compare(field, before.field(name), after.field(name)));
            if (direction == Direction.OUTPUT
                    && before.required().contains(name)
                    && !after.required().contains(name)) {
                breaks.add(field, "is no longer required");
            }
        }
        Set<JsonNode> others = before.all("additionalProperties");
        // Where a response allowed no other fields, allowing them is an addition.
        if (direction == Direction.INPUT || !released.shapes(others).isEmpty()) {
            breaks.addAll(compare(where + ".*", others, after.all("additionalProperties")));
        }
        if (direction == Direction.INPUT) {
            after.required().stream()
                    .filter(name -> !before.required().contains(name))
                    .forEach(name -> breaks.add(where + "." + name, "is newly required"));
            breaks.addAll(compareAlternatives(where + " keys", keys(released, before), keys(current, after)));
        }
    }

    private static List<Shape> keys(SchemaDocument document, Shape object) {
        return document.shapes(object.all("propertyNames")).stream()
                .filter(shape -> shape.type().equals("string"))
                .toList();
    }

    private static String types(List<Shape> shapes) {
        List<String> types = shapes.stream().map(Shape::type).distinct().toList();
        if (types.containsAll(SchemaDocument.TYPES)) {
            return "any";
        }
        return types.isEmpty() ? "none" : String.join(" or ", types);
    }
}

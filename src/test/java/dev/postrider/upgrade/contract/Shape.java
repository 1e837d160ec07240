package dev.postrider.upgrade.contract;

import static java.util.stream.Collectors.toCollection;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** One form that a value may take under a JSON Schema: a single type, and the schemas that then all apply to it. */
record Shape(String type, Set<JsonNode> parts) {
    /** The values that the parts give a keyword. */
    Set<JsonNode> all(String keyword) {
        return setOf(parts.stream().filter(part -> part.has(keyword)).map(part -> part.get(keyword)));
    }

    Optional<BigDecimal> tightest(String keyword, Comparator<BigDecimal> tighterLast) {
        return all(keyword).stream().map(JsonNode::decimalValue).max(tighterLast);
    }

    Set<String> fields() {
        return setOf(
                all("properties").stream().flatMap(JsonNode::propertyStream).map(field -> field.getKey()));
    }

    Set<JsonNode> field(String name) {
        return setOf(
                all("properties").stream().filter(fields -> fields.has(name)).map(fields -> fields.get(name)));
    }

    Set<String> required() {
        return setOf(all("required").stream().flatMap(JsonNode::valueStream).map(JsonNode::asText));
    }

    /** The only values allowed, if the schema lists them. */
    Optional<List<JsonNode>> choices() {
        return Stream.concat(
                        all("enum").stream().map(values -> values.valueStream().toList()),
                        all("const").stream().map(List::of))
                .reduce((some, others) -> some.stream().filter(others::contains).toList());
    }

    /** The name of the component that it refers to. */
    Optional<String> name() {
        return all("$ref").stream().findFirst().map(ref -> ref.asText().replaceFirst(".*/", ""));
    }

    private static <T> Set<T> setOf(Stream<T> values) {
        return values.collect(toCollection(LinkedHashSet::new));
    }
}

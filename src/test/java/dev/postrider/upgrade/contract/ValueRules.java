package dev.postrider.upgrade.contract;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Compares the keywords of JSON Schema that limit a value itself, apart from its fields and items. */
final class ValueRules {
    private static final List<String> LOWER_BOUNDS =
            List.of("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties");
    private static final List<String> UPPER_BOUNDS =
            List.of("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties");

    /** Whether a change to one of these is looser is not worked out, so only dropping it passes. */
    private static final List<String> OPAQUE = List.of(
            "pattern",
            "multipleOf",
            "uniqueItems",
            "not",
            "if",
            "then",
            "else",
            "contains",
            "prefixItems",
            "patternProperties",
            "dependencies",
            "dependentRequired",
            "dependentSchemas",
            "unevaluatedProperties");

    private ValueRules() {}

    static void compareInput(String where, Shape before, Shape after, Breaks breaks) {
        LOWER_BOUNDS.forEach(bound -> compareBound(where, bound, Comparator.naturalOrder(), before, after, breaks));
        UPPER_BOUNDS.forEach(bound -> compareBound(where, bound, Comparator.reverseOrder(), before, after, breaks));
        for (String keyword : OPAQUE) {
            if (!before.all(keyword).containsAll(after.all(keyword))) {
                breaks.changed(where, keyword, text(before.all(keyword)), text(after.all(keyword)));
            }
        }
        if (!formatIncludes(after, before)) {
            breaks.changed(where, "format", text(before.all("format")), text(after.all("format")));
        }
        breaks.requireSame(where, "default", text(before.all("default")), text(after.all("default")));
        if (before.choices().isEmpty()) {
            after.choices().ifPresent(choices -> breaks.changed(where, "enum", null, choices));
        }
        compareChoices(where, before, after, breaks);
    }

    static void compareOutput(String where, Shape before, Shape after, Breaks breaks) {
        if (!formatIncludes(before, after)) {
            breaks.changed(where, "format", text(before.all("format")), text(after.all("format")));
        }
        compareChoices(where, before, after, breaks);
    }

    /** In a response too: a program may wait for the value. A new value is an addition. */
    private static void compareChoices(String where, Shape before, Shape after, Breaks breaks) {
        after.choices()
                .ifPresent(choices ->
                        breaks.requireKept(where, "value", before.choices().orElse(List.of()), choices));
    }

    private static void compareBound(
            String where,
            String keyword,
            Comparator<BigDecimal> tighterLast,
            Shape before,
            Shape after,
            Breaks breaks) {
        Optional<BigDecimal> released = before.tightest(keyword, tighterLast);
        after.tightest(keyword, tighterLast)
                .filter(bound -> released.isEmpty() || tighterLast.compare(bound, released.get()) > 0)
                .ifPresent(bound -> breaks.changed(where, keyword, released.orElse(null), bound));
    }

    private static boolean formatIncludes(Shape wider, Shape narrower) {
        return narrower.all("format").containsAll(wider.all("format"))
                || ("\"int64\"".equals(text(wider.all("format"))) && "\"int32\"".equals(text(narrower.all("format"))));
    }

    private static String text(Set<JsonNode> values) {
        return values.isEmpty()
                ? null
                : values.stream().map(JsonNode::toString).sorted().collect(Collectors.joining(" and "));
    }
}

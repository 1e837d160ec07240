package dev.postrider.sandbox.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Error;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaException;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.keyword.NonValidationKeyword;
import com.networknt.schema.path.NodePath;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.error.ErrorBody;
import dev.postrider.base.error.Excerpt;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.JsonSize;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** A schema that is ready to check values. It loads nothing, and every refusal is a 422 that points to its cause. */
public final class JsonSchema {
    /** Arithmetic on 1e999999999 would write out every digit. */
    private static final int MOST_EXPONENT = 1000;

    private static final int LONGEST_MESSAGE = 300;
    private static final int MOST_PARTS = 50_000;

    /** As long as three checks may take: of its form, of what it keeps under other keywords, and of an empty object. */
    private static final Duration LONGEST_COMPILING = Duration.ofSeconds(3);

    private static final long BYTES_PER_VALUE = 64;
    private static final long BYTES_PER_PART = 256;
    private static final long BYTES_PER_PATTERN_WEIGHT = 100;
    private static final long BYTES_PER_REGISTRY = 4096;
    private static final long BYTES_PER_WEIGHT = 16;

    private static final Dialect DRAFT_7 = Dialect.builder(Dialects.getDraft7())
            .keyword(new UniqueItems())
            .keyword(new EnumKeyword())
            .unknownKeywordFactory((keyword, context) -> new NonValidationKeyword(keyword))
            .build();

    private static final JsonSchema OF_SCHEMAS = new JsonSchema(
            SchemaRegistry.withDialect(DRAFT_7, registry -> registry.schemaRegistryConfig(config().build()))
                    .getSchema(SchemaLocation.of(SpecificationVersion.DRAFT_7.getDialectId())),
            0);

    private final Schema schema;
    private final int weight;

    private JsonSchema(Schema schema, int weight) {
        this.schema = schema;
        this.weight = weight;
    }

    /** Checks only the form of a schema, which is enough for one that serves as documentation. */
    public static void requireDraft7(JsonNode schema, FieldLocation place) {
        OF_SCHEMAS.check(schema, place);
    }

    /** Also needs every reference to resolve within the schema, and every pattern to run in linear time. */
    public static JsonSchema compile(JsonNode source, FieldLocation place) {
        long deadline = ValidationBudget.deadlineIn(LONGEST_COMPILING);
        requireOrdinaryNumbers(source, place);
        JsonNode copy = source.deepCopy();
        SchemaRegexes patterns = new SchemaRegexes();
        int parts = prepare(copy, place, patterns, deadline);
        String text = Json.write(copy);
        JsonNode root = Json.compactTree(text);
        SchemaRegistry registry = SchemaRegistry.withDialect(
                DRAFT_7,
                builder -> builder.schemaLoader(loader -> loader.allow(anything -> false))
                        .schemaRegistryConfig(config().regularExpressionFactory(patterns)
                                .preloadSchema(false)
                                .build()));
        long bytes = text.length()
                + BYTES_PER_VALUE * JsonSize.valuesIn(root)
                + BYTES_PER_PART * parts
                + BYTES_PER_PATTERN_WEIGHT * patterns.weight()
                + BYTES_PER_REGISTRY;
        JsonSchema compiled = new JsonSchema(registry.getSchema(root), (int) (bytes / BYTES_PER_WEIGHT));
        // Finds a schema that only ever refers to itself.
        compiled.errors(Json.MAPPER.createObjectNode(), place, deadline);
        return compiled;
    }

    public void check(JsonNode value, FieldLocation place) {
        requireOrdinaryNumbers(value, place);
        check(value, place, Long.MAX_VALUE);
    }

    private void check(JsonNode value, FieldLocation place, long deadline) {
        List<ErrorBody.Problem> problems = errors(value, place, deadline).stream()
                .map(error -> explain(error, place))
                .distinct()
                .toList();
        if (!problems.isEmpty()) {
            throw ApiException.invalid(problems);
        }
    }

    /** The memory that it may come to hold, in units of 16 bytes. */
    public int weight() {
        return weight;
    }

    private List<Error> errors(JsonNode value, FieldLocation place, long deadline) {
        try {
            return ValidationBudget.within(deadline, budget -> {
                budget.executionConfig(config -> config.locale(Locale.ENGLISH).formatAssertionsEnabled(false));
                schema.validate(budget, value);
                return budget.getErrors();
            });
        } catch (ValidationBudget.Exhausted | StackOverflowError e) {
            throw place.refusal("is too costly to check: the schema refers to itself without end, needs over a second,"
                    + " or has over " + HeldErrors.MOST_MEBIBYTES + " MiB of failures at once");
        } catch (SchemaException e) {
            throw place.refusal("cannot be checked: " + shortened(String.valueOf(e.getMessage())));
        }
    }

    private static SchemaRegistryConfig.Builder config() {
        return SchemaRegistryConfig.builder().formatAssertionsEnabled(false);
    }

    /** Vets all that the schema can reach, and drops the keywords that would have the library look elsewhere. */
    private static int prepare(JsonNode root, FieldLocation rootPlace, SchemaRegexes patterns, long deadline) {
        Set<JsonNode> checked = Collections.newSetFromMap(new IdentityHashMap<>());
        requireDraft7Once(root, rootPlace, checked, deadline);
        int parts = withPartsOf(root, 0, rootPlace);
        Set<String> pointers = new HashSet<>();
        Set<JsonNode> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Map.Entry<JsonNode, FieldLocation>> waiting = new ArrayDeque<>(List.of(Map.entry(root, rootPlace)));
        while (!waiting.isEmpty()) {
            FieldLocation place = waiting.getLast().getValue();
            if (!(waiting.removeLast().getKey() instanceof ObjectNode schema) || !seen.add(schema)) {
                continue;
            }
            schema.remove(List.of("$schema", "$id", "id", "format", "contentMediaType", "contentEncoding"));
            if (schema.has("$ref")) {
                Reference reference = Reference.follow(root, rootPlace, schema.get("$ref"), place.at("$ref"));
                // The library may compile a target again for each way of pointing to it.
                if (pointers.add(schema.get("$ref").asText())) {
                    parts = withPartsOf(reference.target(), parts, rootPlace);
                    // It may stand under a keyword that draft 7 does not know, and so has not checked.
                    requireDraft7Once(reference.target(), reference.place(), checked, deadline);
                    waiting.add(Map.entry(reference.target(), reference.place()));
                }
            }
            if (schema.has("pattern")) {
                addPattern(patterns, schema.get("pattern").asText(), place.at("pattern"));
            }
            schema.path("patternProperties")
                    .forEachEntry((regex, unused) -> addPattern(
                            patterns, regex, place.at("patternProperties").at(regex)));
            // Definitions count once something refers to them.
            Subschemas.forEach(
                    without(schema, "definitions", "$defs"), place, (inner, at) -> waiting.add(Map.entry(inner, at)));
        }
        return parts;
    }

    private static void requireDraft7Once(JsonNode schema, FieldLocation place, Set<JsonNode> checked, long deadline) {
        if (!checked.contains(schema)) {
            OF_SCHEMAS.check(schema, place, deadline);
            addChecked(schema, place, checked);
        }
    }

    /** Checking a schema checks those within it, under the keywords that draft 7 knows. */
    private static void addChecked(JsonNode schema, FieldLocation place, Set<JsonNode> checked) {
        if (checked.add(schema) && schema instanceof ObjectNode keywords) {
            Subschemas.forEach(
                    without(keywords, "$defs", "prefixItems"), place, (inner, at) -> addChecked(inner, at, checked));
        }
    }

    private static ObjectNode without(ObjectNode schema, String... keywords) {
        return schema.objectNode().<ObjectNode>setAll(schema).remove(List.of(keywords));
    }

    private static int withPartsOf(JsonNode schema, int earlier, FieldLocation rootPlace) {
        int parts = earlier + Subschemas.partsOf(schema);
        if (parts > MOST_PARTS) {
            throw rootPlace.refusal("must have at most " + MOST_PARTS + " subschemas and keywords to check payloads");
        }
        return parts;
    }

    private static void addPattern(SchemaRegexes patterns, String regex, FieldLocation place) {
        try {
            patterns.add(regex);
        } catch (IllegalArgumentException e) {
            throw place.refusal(String.valueOf(e.getMessage()));
        }
    }

    private static void requireOrdinaryNumbers(JsonNode value, FieldLocation place) {
        if (value.isBigDecimal() && Math.abs((long) value.decimalValue().scale()) > MOST_EXPONENT) {
            throw place.refusal("must have an exponent between -" + MOST_EXPONENT + " and " + MOST_EXPONENT);
        }
        value.forEachEntry((name, inner) -> requireOrdinaryNumbers(inner, place.at(name)));
        for (int i = 0; value.isArray() && i < value.size(); i++) {
            requireOrdinaryNumbers(value.get(i), place.at(i));
        }
    }

    private static ErrorBody.Problem explain(Error error, FieldLocation root) {
        FieldLocation place = root;
        NodePath path = error.getInstanceLocation();
        for (int i = 0; i < path.getNameCount(); i++) {
            place = place.at(path.getElement(i));
        }
        return switch (error.getKeyword()) {
            case "required" -> place.at(error.getProperty()).problem("is required");
            case "additionalProperties" -> place.at(error.getProperty()).problem("is not allowed by the schema");
            default -> place.problem(shortened(error.getMessage()));
        };
    }

    private static String shortened(String message) {
        return Excerpt.of(message, LONGEST_MESSAGE);
    }
}

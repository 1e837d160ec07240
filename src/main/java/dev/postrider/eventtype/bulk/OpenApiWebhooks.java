package dev.postrider.eventtype.bulk;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.json.Bodies;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.Rules;
import dev.postrider.base.text.Unseen;
import dev.postrider.eventtype.EventTypeIn;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Reads the webhooks of an OpenAPI document as event types. */
final class OpenApiWebhooks {
    private static final int MOST_WEBHOOKS = DocumentPart.MOST_FIELDS;
    private static final int MOST_WEBHOOK_BYTES = 1 << 20;
    private static final int MOST_HOPS = 32;
    private static final List<String> SECTIONS = List.of("webhooks", "x-webhooks");
    private static final List<String> METHODS = List.of("post", "put", "patch", "get", "delete");
    private static final Map<String, String> COPIED_FIELDS = Map.of(
            "deprecated", "deprecated",
            "groupName", "x-svix-group-name",
            "featureFlags", "x-svix-feature-flags",
            "featureFlag", "x-svix-feature-flag");

    record Webhook(EventTypeIn type, FieldLocation place) {}

    private final DocumentPart document;
    private final Bodies bodies;
    private final ImportBudget budget;

    /** For the webhook that is being read. */
    private long builtBytes;

    OpenApiWebhooks(JsonDocument json, int bytesSent, FieldLocation place, Bodies bodies) {
        this.document = new DocumentPart(json, json.root(), place);
        this.bodies = bodies;
        this.budget = new ImportBudget(place, bytesSent);
    }

    ImportBudget budget() {
        return budget;
    }

    /** One at a time, because together they may be far larger than the document. Gives their names. */
    Set<String> forEach(BiConsumer<String, Webhook> action) {
        List<DocumentPart> sections = SECTIONS.stream()
                .map(document::field)
                .map(OpenApiWebhooks::objectOrNothing)
                .toList();
        if (sections.stream().allMatch(section -> section.size() == 0)) {
            throw document.place().refusal("must be an OpenAPI document that has webhooks or x-webhooks at its top");
        }
        Set<String> names = new LinkedHashSet<>();
        for (DocumentPart section : sections) {
            Set<String> ofSection = new HashSet<>();
            section.fields().forEach(entry -> {
                DocumentPart item = resolve(entry);
                DocumentPart operation = operationOf(item);
                String name = nameOf(entry.name(), operation);
                if (!ofSection.add(name)) {
                    throw entry.place().refusal("has the same name as another webhook");
                }
                // A document for tools of both OpenAPI 3.0 and 3.1 has each webhook in both sections.
                if (names.add(name)) {
                    if (names.size() > MOST_WEBHOOKS) {
                        throw section.place().refusal("must have at most " + MOST_WEBHOOKS + " webhooks");
                    }
                    action.accept(name, new Webhook(read(name, item, operation), entry.place()));
                }
            });
        }
        return names;
    }

    private DocumentPart operationOf(DocumentPart item) {
        return resolve(METHODS.stream()
                .map(item::field)
                .map(OpenApiWebhooks::objectOrNothing)
                .filter(DocumentPart::isObject)
                .findFirst()
                .orElseThrow(() -> item.place().refusal("must have an operation, such as post")));
    }

    private static String nameOf(String key, DocumentPart operation) {
        String name = Unseen.trim(key);
        return name.matches(Rules.UID)
                ? name
                : Unseen.trim(operation.field("operationId").tree().asText(key));
    }

    private EventTypeIn read(String name, DocumentPart item, DocumentPart operation) {
        builtBytes = 0;
        DocumentPart body = child(operation, "requestBody");
        ObjectNode type = Json.MAPPER.createObjectNode();
        type.put("name", name);
        type.put(
                "description",
                Stream.of(operation.field("description"), operation.field("summary"), body.field("description"))
                        .map(text -> text.tree().asText(""))
                        .filter(text -> !text.isEmpty())
                        .findFirst()
                        .orElse(""));
        budget.spendOn(type);
        COPIED_FIELDS.forEach((ours, theirs) -> {
            DocumentPart value = operation.field(theirs);
            if (value.exists()) {
                type.set(ours, built(value, item));
            }
        });
        schemaOf(body, item).ifPresent(schema -> type.putObject("schemas").set("1", schema));
        byte[] json = Json.bytes(type);
        requireSmall(json.length, item);
        return item.place().asBody(() -> bodies.read(json, EventTypeIn.class));
    }

    private Optional<ObjectNode> schemaOf(DocumentPart body, DocumentPart item) {
        DocumentPart content = child(body, "content");
        budget.spend(0, content.size());
        return content.fields()
                .filter(media -> media.name().contains("json") || media.name().equals("*/*"))
                .findFirst()
                .map(media -> schemaWithExamples(objectOrNothing(resolve(media)), item))
                .filter(schema -> !schema.isEmpty());
    }

    private ObjectNode schemaWithExamples(DocumentPart media, DocumentPart item) {
        DocumentPart source = media.field("schema");
        // A schema that is only a reference is written out, so that its fields and examples stand at the top.
        ObjectNode schema = source.exists()
                ? SchemaExtraction.extract(document, source.size() == 1 ? resolve(source) : source, budget)
                : Json.MAPPER.createObjectNode();
        ArrayNode examples = schema.arrayNode();
        // Real documents have examples in other shapes, which are not worth refusing an import for.
        DocumentPart named = resolve(media.field("examples"));
        budget.spend(0, named.size());
        Stream.concat(
                        Stream.of(media.field("example")),
                        named.fields().map(example -> resolve(example).field("value")))
                .filter(DocumentPart::exists)
                .forEach(example -> examples.add(built(example, item)));
        return examples.isEmpty() ? schema : schema.set("examples", examples);
    }

    /** Counted one by one, since many parts that are each small enough could fill the heap as trees. */
    private JsonNode built(DocumentPart part, DocumentPart item) {
        JsonNode tree = part.tree();
        builtBytes += budget.spendOn(tree);
        requireSmall(builtBytes, item);
        return tree;
    }

    private static void requireSmall(long bytes, DocumentPart item) {
        if (bytes > MOST_WEBHOOK_BYTES) {
            throw item.place().refusal("makes an event type of over " + MOST_WEBHOOK_BYTES + " bytes");
        }
    }

    private DocumentPart child(DocumentPart parent, String name) {
        return objectOrNothing(resolve(parent.field(name)));
    }

    /** Anything else has no fields either, so what was meant by it would be left out silently. */
    private static DocumentPart objectOrNothing(DocumentPart part) {
        if (part.exists() && !part.isObject() && !part.document().isNullOrEmptyArray(part.offset())) {
            throw part.place().refusal("must be an object");
        }
        return part;
    }

    private DocumentPart resolve(DocumentPart start) {
        DocumentPart current = start;
        for (int hops = 0; ; hops++) {
            DocumentPart ref = current.field("$ref");
            if (!ref.exists()) {
                return current;
            }
            if (hops == MOST_HOPS) {
                throw start.place()
                        .at("$ref")
                        .refusal("leads in a circle, or through over " + MOST_HOPS + " references");
            }
            JsonNode pointer = ref.tree();
            budget.spendOn(pointer);
            current = document.follow(pointer, ref.place());
        }
    }
}

package dev.postrider.eventtype.bulk;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.text.Unseen;
import dev.postrider.sandbox.schema.Reference;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A value of a document that has not been built, or the lack of one. Its refusals point to it. */
record DocumentPart(JsonDocument document, int offset, FieldLocation place) {
    static final int MOST_FIELDS = 10_000;

    boolean exists() {
        return offset != JsonDocument.MISSING;
    }

    boolean isObject() {
        return document.isObject(offset);
    }

    /** The key under which it stands. */
    String name() {
        return place.step();
    }

    DocumentPart field(String name) {
        return new DocumentPart(document, limited(() -> document.field(offset, name)), place.at(name));
    }

    int size() {
        return limited(() -> document.size(offset));
    }

    /** In the order written. */
    Stream<DocumentPart> fields() {
        if (size() > MOST_FIELDS) {
            throw place.refusal("must have at most " + MOST_FIELDS + " entries");
        }
        return limited(() -> document.keys(offset))
                .mapToObj(key -> limited(() -> document.nameAt(key)))
                .distinct()
                .map(this::field);
    }

    /** Built anew each time, and must not be changed. */
    JsonNode tree() {
        return exists() ? limited(() -> document.tree(offset)) : MissingNode.getInstance();
    }

    /** What a {@code $ref} points to, if this is the root. */
    DocumentPart follow(JsonNode ref, FieldLocation refPlace) {
        DocumentPart target = this;
        for (JsonPointer rest = Reference.pointerOf(ref, refPlace); !rest.matches(); rest = rest.tail()) {
            target = target.step(rest);
        }
        if (!target.isObject() && !document.isBoolean(target.offset)) {
            throw refPlace.refusal(Reference.POINTS_TO_NOTHING + Unseen.hint(ref.asText()));
        }
        return target;
    }

    private DocumentPart step(JsonPointer pointer) {
        String name = pointer.getMatchingProperty();
        return isObject()
                ? field(name)
                : new DocumentPart(
                        document, limited(() -> document.item(offset, pointer.getMatchingIndex())), place.at(name));
    }

    private <T> T limited(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException e) {
            throw place.refusal(String.valueOf(e.getMessage()));
        }
    }
}

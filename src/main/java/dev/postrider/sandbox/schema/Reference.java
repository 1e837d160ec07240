package dev.postrider.sandbox.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.error.FieldLocation;
import java.net.URLDecoder;

/** What a {@code $ref} points to. Only pointers into the same document are followed. */
public record Reference(JsonNode target, FieldLocation place) {
    public static final String POINTS_TO_NOTHING = "points to nothing that this document defines";

    private static final int LONGEST = 2000;

    public static Reference follow(
            JsonNode document, FieldLocation documentPlace, JsonNode ref, FieldLocation refPlace) {
        JsonPointer pointer = pointerOf(ref, refPlace);
        JsonNode target = document.at(pointer);
        if (!target.isObject() && !target.isBoolean()) {
            throw refPlace.refusal(POINTS_TO_NOTHING);
        }
        FieldLocation place = documentPlace;
        for (; !pointer.matches(); pointer = pointer.tail()) {
            place = place.at(pointer.getMatchingProperty());
        }
        return new Reference(target, place);
    }

    public static JsonPointer pointerOf(JsonNode ref, FieldLocation refPlace) {
        String text = ref.asText();
        if (!text.equals("#") && !text.startsWith("#/")) {
            throw refPlace.refusal("must point into this document, as #/definitions/name does; nothing is fetched");
        }
        if (text.length() > LONGEST) {
            throw refPlace.refusal("must be at most " + LONGEST + " characters");
        }
        try {
            return JsonPointer.compile(URLDecoder.decode(text.substring(1).replace("+", "%2B"), UTF_8));
        } catch (IllegalArgumentException e) {
            throw refPlace.refusal("has a % that two hex digits do not follow");
        }
    }
}

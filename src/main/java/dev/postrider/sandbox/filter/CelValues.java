package dev.postrider.sandbox.filter;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.cel.common.values.NullValue;
import dev.postrider.base.json.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads JSON into the values that CEL works on. */
final class CelValues {
    private static final int MOST_SHARED_KEYS = 4096;

    /** Keys repeat, so each is kept once. */
    private final Map<String, String> keys = new HashMap<>();

    private CelValues() {}

    /** Empty unless the text is a JSON object. */
    static Map<String, Object> ofObject(byte[] json) {
        try (JsonParser parser = Json.MAPPER.createParser(json)) {
            return parser.nextToken() == JsonToken.START_OBJECT ? new CelValues().object(parser) : Map.of();
        } catch (IOException e) {
            return Map.of();
        }
    }

    private Object value(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> object(parser);
            case START_ARRAY -> array(parser);
            case VALUE_STRING -> parser.getText();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(parser);
            default -> NullValue.NULL_VALUE;
        };
    }

    private static Object number(JsonParser parser) throws IOException {
        if (parser.hasToken(JsonToken.VALUE_NUMBER_INT)
                && parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
            return parser.getLongValue();
        }
        return parser.getDoubleValue();
    }

    private Map<String, Object> object(JsonParser parser) throws IOException {
        Map<String, Object> fields = new HashMap<>(2);
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            if (keys.size() == MOST_SHARED_KEYS) {
                keys.clear();
            }
            String name = keys.computeIfAbsent(parser.currentName(), key -> key);
            parser.nextToken();
            fields.put(name, value(parser));
        }
        // A megabyte of tiny objects would otherwise take tens of megabytes.
        return fields.size() <= 1 ? Map.copyOf(fields) : fields;
    }

    private List<Object> array(JsonParser parser) throws IOException {
        List<Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            items.add(value(parser));
        }
        return List.copyOf(items);
    }
}

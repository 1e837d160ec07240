package dev.postrider.base.json;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Builds a tree that must not be changed; {@code deepCopy} gives one that may be. It takes at most 24 bytes for each
 * byte of JSON, and about 4 for ordinary documents. Jackson's own takes up to 52.
 */
public final class CompactTree {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final ArrayNode NO_ITEMS = new ArrayNode(NODES, List.of());
    private static final int MOST_SHARED_TEXTS = 4096;

    private final Map<String, TextNode> texts = new HashMap<>();
    private final int mostValues;
    private int values;

    private CompactTree(int mostValues) {
        this.mostValues = mostValues;
    }

    /** Throws IllegalArgumentException past {@code mostValues}, which are counted at all levels. */
    public static JsonNode parse(byte[] json, int mostValues) throws IOException {
        try (JsonParser parser = Json.MAPPER.createParser(json)) {
            parser.nextToken();
            JsonNode tree = read(parser, mostValues);
            if (parser.nextToken() != null) {
                throw new JsonParseException(parser, "More follows the value");
            }
            return tree;
        } catch (NumberFormatException e) {
            throw new IOException("A number is out of range", e);
        }
    }

    /** Reads the value at which the parser stands. */
    static JsonNode read(JsonParser parser, int mostValues) throws IOException {
        return new CompactTree(mostValues).value(parser);
    }

    private void count() {
        if (++values > mostValues) {
            throw new IllegalArgumentException("must have at most " + mostValues + " JSON values");
        }
    }

    /** Keys and short values repeat, so each is kept once. */
    private TextNode text(String text) {
        TextNode known = texts.get(text);
        if (known != null) {
            return known;
        }
        TextNode node = TextNode.valueOf(text);
        if (texts.size() == MOST_SHARED_TEXTS) {
            texts.clear();
        }
        texts.put(text, node);
        return node;
    }

    /** Always a new node, because references tell their targets apart by identity. */
    private static ObjectNode object(Map<String, JsonNode> fields) {
        return new ObjectNode(NODES, fields.size() <= 1 ? Map.copyOf(fields) : fields);
    }

    private static ArrayNode array(List<JsonNode> items) {
        return items.isEmpty() ? NO_ITEMS : new ArrayNode(NODES, List.copyOf(items));
    }

    private JsonNode value(JsonParser parser) throws IOException {
        if (!parser.hasCurrentToken()) {
            throw new JsonParseException(parser, "There is no value");
        }
        count();
        return switch (parser.currentToken()) {
            case START_OBJECT -> fields(parser);
            case START_ARRAY -> items(parser);
            case VALUE_STRING -> text(parser.getText());
            case VALUE_NUMBER_INT -> wholeNumber(parser);
            case VALUE_NUMBER_FLOAT -> DecimalNode.valueOf(parser.getDecimalValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
            default -> NODES.nullNode();
        };
    }

    private JsonNode fields(JsonParser parser) throws IOException {
        Map<String, JsonNode> fields = new LinkedHashMap<>(4);
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = text(parser.currentName()).textValue();
            parser.nextToken();
            fields.put(name, value(parser));
        }
        return object(fields);
    }

    private JsonNode items(JsonParser parser) throws IOException {
        List<JsonNode> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            items.add(value(parser));
        }
        return array(items);
    }

    private static JsonNode wholeNumber(JsonParser parser) throws IOException {
        return switch (parser.getNumberType()) {
            case INT -> NODES.numberNode(parser.getIntValue());
            case LONG -> NODES.numberNode(parser.getLongValue());
            default -> NODES.numberNode(parser.getBigIntegerValue());
        };
    }
}

package dev.postrider.eventtype;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.SourceBytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Cuts parts out of an event type's schemas as text. A tree of them could be fifty times their size. */
public final class StoredSchemas {
    private interface Reading<T> {
        T from(JsonParser parser, SourceBytes source) throws IOException;
    }

    private final byte[] json;

    StoredSchemas(byte[] json) {
        this.json = json;
    }

    public static StoredSchemas of(EventType type) {
        return new StoredSchemas(requireNonNullElse(type.schemas, "{}").getBytes(UTF_8));
    }

    /** The first schemas, by version. */
    public Map<String, String> versions(int most) {
        return read((parser, source) -> {
            Map<String, String> versions = new LinkedHashMap<>();
            while (versions.size() < most && parser.nextValue() != JsonToken.END_OBJECT) {
                versions.put(parser.currentName(), new String(source.cut(parser), UTF_8));
            }
            return versions;
        });
    }

    /** The first examples in the schema of version 1. */
    public List<String> examples(int most) {
        return examples(0, most);
    }

    /** The example at an index, if it is an object and so can be a payload. */
    public Optional<String> sendableExample(int index) {
        return examples(index, 1).stream()
                .filter(example -> example.startsWith("{"))
                .findFirst();
    }

    private List<String> examples(int from, int most) {
        return read((parser, source) -> {
            List<String> examples = new ArrayList<>();
            if (enters(parser, "1", JsonToken.START_OBJECT) && enters(parser, "examples", JsonToken.START_ARRAY)) {
                for (int index = 0; examples.size() < most && parser.nextToken() != JsonToken.END_ARRAY; index++) {
                    if (index < from) {
                        parser.skipChildren();
                    } else {
                        examples.add(new String(source.cut(parser), UTF_8));
                    }
                }
            }
            return examples;
        });
    }

    /** Moves from the start of an object to the start of one of its fields, if that is of the wanted kind. */
    private static boolean enters(JsonParser parser, String field, JsonToken kind) throws IOException {
        while (parser.nextValue() != JsonToken.END_OBJECT) {
            if (field.equals(parser.currentName())) {
                return parser.hasToken(kind);
            }
            parser.skipChildren();
        }
        return false;
    }

    private <T> T read(Reading<T> reading) {
        try (JsonParser parser = Json.MAPPER.createParser(json)) {
            parser.nextToken();
            return reading.from(parser, new SourceBytes(json));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

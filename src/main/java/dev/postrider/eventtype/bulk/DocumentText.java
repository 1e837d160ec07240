package dev.postrider.eventtype.bulk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.base.json.RawText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Optional;

/** Reads a document that came as text, in JSON or YAML. */
final class DocumentText {
    private DocumentText() {}

    /** Throws IllegalArgumentException with the reason. */
    static JsonDocument parse(RawText text, int bytes) {
        return asJson(text).orElseGet(() -> Yaml.toJson(open(text), bytes));
    }

    /** Apart, so that its copy of the text is gone by the time that YAML needs the room. */
    private static Optional<JsonDocument> asJson(RawText text) {
        byte[] json = text.bytes();
        if (!PastedJson.isMeant(json)) {
            return Optional.empty();
        }
        PastedJson.makeStrict(json);
        return Optional.of(new JsonDocument(json, json.length));
    }

    private static Reader open(RawText text) {
        Reader reader = new BufferedReader(new InputStreamReader(text.open(), UTF_8));
        try {
            reader.mark(1);
            if (reader.read() != 0xFEFF) {
                reader.reset();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return reader;
    }
}

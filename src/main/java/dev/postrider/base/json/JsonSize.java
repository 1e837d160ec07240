package dev.postrider.base.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Measures a tree without building its text, which may be far larger where the tree shares nodes. */
public record JsonSize(long bytes, long values) {
    private static final class Counter extends OutputStream {
        long bytes;

        @Override
        public void write(int oneByte) {
            bytes++;
        }

        @Override
        public void write(byte[] some, int from, int length) {
            bytes += length;
        }
    }

    public static JsonSize of(JsonNode tree) {
        Counter counter = new Counter();
        try {
            Json.MAPPER.writeValue(counter, tree);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new JsonSize(counter.bytes, valuesIn(tree));
    }

    /** At all levels, and with the tree itself. */
    public static long valuesIn(JsonNode tree) {
        long values = 1;
        for (JsonNode inner : tree) {
            values += valuesIn(inner);
        }
        return values;
    }
}

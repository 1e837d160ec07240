package dev.postrider.sandbox.schema;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import java.util.TreeMap;

/**
 * Eight bytes of SHA-256 that stand for a value, by JSON Schema's idea of equality. The library compares values in hash
 * sets, which take quadratic time on values whose hash codes collide, and no budget can stop them.
 */
final class Fingerprints {
    private final ValidationBudget budget = ValidationBudget.current();
    private final ByteBuffer buffer = ByteBuffer.allocate(64);
    private final MessageDigest digest;

    Fingerprints() {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    long[] sortedOf(JsonNode array) {
        return array.valueStream().mapToLong(this::of).sorted().toArray();
    }

    long of(JsonNode value) {
        add(value);
        flush();
        return ByteBuffer.wrap(digest.digest()).getLong();
    }

    private void add(JsonNode value) {
        budget.spend();
        if (value.isObject()) {
            add('{', String.valueOf(value.size()));
            Map<String, JsonNode> byName = new TreeMap<>();
            value.forEachEntry(byName::put);
            byName.forEach((name, inner) -> {
                add('k', name);
                add(inner);
            });
        } else if (value.isArray()) {
            add('[', String.valueOf(value.size()));
            value.forEach(this::add);
        } else if (value.isNumber()) {
            add('#', value.decimalValue().stripTrailingZeros().toString());
        } else {
            add(value.isTextual() ? '"' : '!', value.asText());
        }
    }

    /** As UTF-16, because half a surrogate pair has no UTF-8. */
    private void add(char kind, String text) {
        flush();
        buffer.putChar(kind).putInt(text.length());
        for (int i = 0; i < text.length(); i++) {
            if (!buffer.hasRemaining()) {
                flush();
            }
            buffer.putChar(text.charAt(i));
        }
    }

    private void flush() {
        digest.update(buffer.flip());
        buffer.clear();
    }
}

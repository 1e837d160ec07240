package dev.postrider.eventtype.bulk;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.CompactTree;
import dev.postrider.base.json.ImportBody;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.RawText;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Finds its way in valid JSON by offsets, and builds only what is asked for. A tree of a whole document would take up
 * to 24 times its size, and Jackson's parser can neither go back nor pass a string without building it. Past a limit,
 * each method throws IllegalArgumentException.
 */
final class JsonDocument {
    static final int MISSING = -1;

    private static final int MOST_INDEXED_KEYS = 1_000_000;
    private static final long MOST_BYTES_READ = 1 << 30;
    private static final int LONGEST_KEY_BYTES = 300_000;

    /** A smaller object is as quickly read again. */
    private static final int FEWEST_INDEXED_BYTES = 1024;

    /** As how many keys an index itself counts. */
    private static final int KEYS_PER_INDEX = 12;

    private final byte[] json;
    private final int length;

    /** By an object's offset: the hash and the offset of each key, in one number, sorted. */
    private final Map<Integer, long[]> indexes = new HashMap<>();

    private int indexedKeys;
    private long bytesRead;

    JsonDocument(byte[] json, int length) {
        this.json = json;
        this.length = length;
    }

    int root() {
        return afterSpace(0);
    }

    boolean isObject(int value) {
        return value != MISSING && json[value] == '{';
    }

    /** PHP writes an empty map as an empty array. */
    boolean isNullOrEmptyArray(int value) {
        return value != MISSING && (json[value] == 'n' || (json[value] == '[' && item(value, 0) == MISSING));
    }

    boolean isBoolean(int value) {
        return value != MISSING && (json[value] == 't' || json[value] == 'f');
    }

    /** Of a repeated key the last counts. */
    int field(int object, String name) {
        long[] index = indexOf(object);
        long hash = name.hashCode();
        for (int i = -Arrays.binarySearch(index, hash << 32 | Integer.MAX_VALUE) - 2;
                i >= 0 && index[i] >> 32 == hash;
                i--) {
            if (nameAt((int) index[i]).equals(name)) {
                return valueOf((int) index[i]);
            }
        }
        return MISSING;
    }

    int item(int array, int index) {
        if (array == MISSING || json[array] != '[' || index < 0) {
            return MISSING;
        }
        int at = afterSpace(array + 1);
        for (int i = 0; i < index && json[at] != ']'; i++) {
            at = nextAfter(at);
        }
        return json[at] == ']' ? MISSING : at;
    }

    int size(int object) {
        return indexOf(object).length;
    }

    /** The offsets of its keys, in the order written. */
    IntStream keys(int object) {
        return LongStream.of(indexOf(object)).mapToInt(entry -> (int) entry).sorted();
    }

    String nameAt(int key) {
        int end = endOf(key);
        if (end - key > LONGEST_KEY_BYTES) {
            throw new IllegalArgumentException("has a key of over " + LONGEST_KEY_BYTES + " bytes");
        }
        // Building it costs more than passing it.
        read(2 * (end - key) + 32);
        String name = new String(json, key + 1, end - key - 2, UTF_8);
        return name.indexOf('\\') < 0 ? name : new String(new RawText(json, key).bytes(), UTF_8);
    }

    JsonNode tree(int value) {
        int end = endOf(value);
        if (end - value > ImportBody.MOST_PIECE_BYTES) {
            throw new IllegalArgumentException("must be at most " + ImportBody.MOST_PIECE_BYTES + " bytes");
        }
        read(4 * (end - value) + 256);
        try {
            return CompactTree.parse(Arrays.copyOfRange(json, value, end), Json.MOST_VALUES);
        } catch (IOException e) {
            throw new IllegalArgumentException("has a number that is out of range, or too long a key", e);
        }
    }

    private long[] indexOf(int object) {
        long[] known = isObject(object) ? indexes.get(object) : new long[0];
        if (known != null) {
            return known;
        }
        int count = 0;
        int end = afterSpace(object + 1);
        for (; json[end] != '}'; end = nextAfter(valueOf(end))) {
            count++;
        }
        boolean kept = end - object >= FEWEST_INDEXED_BYTES;
        indexedKeys += kept ? count + KEYS_PER_INDEX : 0;
        if (indexedKeys > MOST_INDEXED_KEYS) {
            throw new IllegalArgumentException(
                    "has over " + MOST_INDEXED_KEYS + " keys in the objects that its webhooks lead through");
        }
        long[] index = new long[count];
        for (int i = 0, key = afterSpace(object + 1); i < count; i++) {
            index[i] = (long) nameAt(key).hashCode() << 32 | key;
            key = i + 1 < count ? nextAfter(valueOf(key)) : end;
        }
        Arrays.sort(index);
        if (kept) {
            indexes.put(object, index);
        }
        return index;
    }

    private int valueOf(int key) {
        return afterSpace(afterSpace(endOf(key)) + 1);
    }

    /** The next item or key, or the closing bracket. */
    private int nextAfter(int value) {
        int at = afterSpace(endOf(value));
        return json[at] == ',' ? afterSpace(at + 1) : at;
    }

    private int endOf(int value) {
        int at = value;
        int depth = 0;
        do {
            switch (json[at++]) {
                case '{', '[' -> depth++;
                case '}', ']' -> depth--;
                case '"' -> {
                    while (json[at] != '"') {
                        at += json[at] == '\\' ? 2 : 1;
                    }
                    at++;
                }
                default -> {
                    while (depth == 0 && at < length && json[at] > ' ' && ",]}".indexOf(json[at]) < 0) {
                        at++;
                    }
                }
            }
        } while (depth > 0);
        read(at - value);
        return at;
    }

    private int afterSpace(int from) {
        int at = from;
        while (json[at] <= ' ') {
            at++;
        }
        read(at - from);
        return at;
    }

    private void read(int bytes) {
        bytesRead += bytes;
        if (bytesRead > MOST_BYTES_READ) {
            throw new IllegalArgumentException(
                    "makes the import read over 1 GiB, by leading to the same parts again and again; import it in parts");
        }
    }
}

package dev.postrider.eventtype.bulk;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** JSON that is being written, from which an earlier range can be repeated. It never grows past its limit. */
final class JsonBuffer {
    private static final int PIECE_CHARACTERS = 8192;

    private final int mostBytes;
    private final IntConsumer beforeWriting;
    private byte[] bytes;
    private int length;

    /** @param beforeWriting is told how many bytes are to be added, and may refuse them by throwing */
    JsonBuffer(int expectedBytes, int mostBytes, IntConsumer beforeWriting) {
        this.beforeWriting = beforeWriting;
        this.mostBytes = mostBytes;
        // So that a large one is never copied.
        this.bytes = new byte[Math.min(mostBytes, 2 * expectedBytes + 16)];
    }

    int length() {
        return length;
    }

    byte at(int offset) {
        return bytes[offset];
    }

    void write(String json) {
        write(json.getBytes(UTF_8));
    }

    /** In pieces, because escapes can make it six times as long. */
    void writeString(String text) {
        write("\"");
        for (int from = 0, to; from < text.length(); from = to) {
            to = Math.min(text.length(), from + PIECE_CHARACTERS);
            if (to < text.length() && Character.isHighSurrogate(text.charAt(to - 1))) {
                to++;
            }
            write(new String(JsonStringEncoder.getInstance().quoteAsString(text.substring(from, to))).getBytes(UTF_8));
        }
        write("\"");
    }

    void repeat(JsonBuffer source, int from, int to) {
        reserve(to - from);
        System.arraycopy(source.bytes, from, bytes, length, to - from);
        length += to - from;
    }

    /** The keys so far of the unfinished object that begins at the offset. Use them before writing more. */
    Stream<String> namesFrom(int offset) {
        write("}");
        JsonDocument document = toDocument();
        length--;
        return document.keys(offset).mapToObj(document::nameAt);
    }

    JsonDocument toDocument() {
        return new JsonDocument(bytes, length);
    }

    private void write(byte[] more) {
        reserve(more.length);
        System.arraycopy(more, 0, bytes, length, more.length);
        length += more.length;
    }

    private void reserve(int more) {
        beforeWriting.accept(more);
        if (length + more > mostBytes) {
            throw new IllegalArgumentException(
                    "is too large once its aliases are written out: it may have " + mostBytes + " bytes as JSON");
        }
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.min(mostBytes, 2 * (length + more)));
        }
    }
}

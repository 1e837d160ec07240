package dev.postrider.base.json;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.Arrays;

/** The valid UTF-8 that one parser is reading, from which values are cut as written. Our parsers have no byte offsets. */
public final class SourceBytes {
    private final byte[] utf8;

    // The parser counts characters. These two only move forward, which keeps many cuts linear.
    private int bytes;
    private long characters;

    public SourceBytes(byte[] utf8) {
        this.utf8 = utf8;
    }

    /** Skips the value at which the parser stands, and gives its text. */
    public byte[] cut(JsonParser parser) throws IOException {
        int start = byteAt(parser.currentTokenLocation().getCharOffset());
        parser.skipChildren().finishToken();
        return Arrays.copyOfRange(utf8, start, byteAt(parser.currentLocation().getCharOffset()));
    }

    /** The string at which the parser stands, without having the parser build it. */
    RawText textAt(JsonParser parser) {
        return new RawText(utf8, byteAt(parser.currentTokenLocation().getCharOffset()));
    }

    private int byteAt(long character) {
        while (characters < character) {
            // The first byte of a longer sequence begins with as many ones as the sequence has bytes.
            int length = utf8[bytes] >= 0 ? 1 : Integer.numberOfLeadingZeros(~utf8[bytes] << 24);
            bytes += length;
            characters += length == 4 ? 2 : 1;
        }
        return bytes;
    }
}

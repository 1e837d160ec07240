package dev.postrider.base.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;

/** A long string of a request, left where it stands. Jackson would take up to six times its size to give it. */
@JsonDeserialize(using = RawText.Reader.class)
public final class RawText {
    private final byte[] json;
    private final int quote;

    /** Of the string that begins at this quote, in JSON that is known to be valid by the time it is read. */
    public RawText(byte[] json, int quote) {
        this.json = json;
        this.quote = quote;
    }

    /** In bytes of UTF-8. */
    public int length() {
        int length = 0;
        for (Unescaping text = new Unescaping(); text.read() >= 0; ) {
            length++;
        }
        return length;
    }

    public byte[] bytes() {
        byte[] bytes = new byte[length()];
        try (InputStream text = open()) {
            text.readNBytes(bytes, 0, bytes.length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes;
    }

    /** Gives UTF-8. Reading throws IllegalArgumentException for half of a surrogate pair. */
    public InputStream open() {
        return new Unescaping();
    }

    @SuppressWarnings("InputStreamSlowMultibyteRead")
    private final class Unescaping extends InputStream {
        private int at = quote + 1;
        private byte[] character = {};
        private int given;

        @Override
        public int read() {
            if (given < character.length) {
                return Byte.toUnsignedInt(character[given++]);
            }
            if (json[at] != '\\') {
                return json[at] == '"' ? -1 : Byte.toUnsignedInt(json[at++]);
            }
            if (json[at + 1] != 'u') {
                at += 2;
                int control = "bfnrt".indexOf(json[at - 1]);
                return control < 0 ? json[at - 1] : "\b\f\n\r\t".charAt(control);
            }
            String text = unit();
            if (Character.isHighSurrogate(text.charAt(0)) && json[at] == '\\' && json[at + 1] == 'u') {
                text += unit();
            }
            if (Character.getType(text.codePointAt(0)) == Character.SURROGATE) {
                throw new IllegalArgumentException("must not contain half of a surrogate pair");
            }
            character = text.getBytes(UTF_8);
            given = 0;
            return read();
        }

        private String unit() {
            at += 6;
            return String.valueOf((char) HexFormat.fromHexDigits(new String(json, at - 4, 4, UTF_8)));
        }
    }

    static final class Reader extends JsonDeserializer<RawText> {
        @Override
        public RawText deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            // The parser checks the string as it skips to the next token.
            return parser.hasToken(JsonToken.VALUE_STRING)
                            && context.getAttribute(RawJson.SOURCE) instanceof SourceBytes source
                    ? source.textAt(parser)
                    : (RawText) context.handleUnexpectedToken(String.class, parser);
        }
    }
}

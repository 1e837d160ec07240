package dev.postrider.wire.signing;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.HexFormat;
import java.util.Locale;

/** How a legacy signature is written in its header. */
public enum Encoding {
    /** Lower case. */
    HEX,
    /** The standard alphabet, padded. */
    BASE64,
    /** The extended hex alphabet of RFC 4648, in lower case and unpadded. */
    BASE32HEX;

    @JsonValue
    public String wireName() {
        return name().toLowerCase(Locale.ROOT);
    }

    String encode(byte[] bytes) {
        return switch (this) {
            case HEX -> HexFormat.of().formatHex(bytes);
            case BASE64 -> Bytes.base64(bytes);
            case BASE32HEX -> base32hex(bytes);
        };
    }

    private static String base32hex(byte[] bytes) {
        StringBuilder text = new StringBuilder();
        int pending = 0;
        int bits = 0;
        for (byte b : bytes) {
            pending = (pending << 8) | (b & 0xff);
            for (bits += 8; bits >= 5; bits -= 5) {
                text.append(Character.forDigit((pending >> (bits - 5)) & 31, 32));
            }
        }
        if (bits > 0) {
            text.append(Character.forDigit((pending << (5 - bits)) & 31, 32));
        }
        return text.toString();
    }
}

package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Percent-encoding that changes as little as it can. */
final class PercentEncoding {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private PercentEncoding() {}

    /** Encodes only what cannot be in a request line: spaces and non-ASCII. */
    static String encode(String text) {
        StringBuilder encoded = new StringBuilder(text.length());
        for (byte b : text.getBytes(UTF_8)) {
            if (b > ' ') {
                encoded.append((char) b);
            } else {
                encoded.append('%').append(HEX.toHexDigits(b));
            }
        }
        return encoded.toString();
    }

    /** Also encodes the ASCII that browsers do, by the URL Standard. Strict servers refuse a request that has it raw. */
    static String asBrowsersSend(String pathAndQuery) {
        StringBuilder encoded = new StringBuilder(pathAndQuery.length());
        String unsafe = "\"<>`{}";
        for (int i = 0; i < pathAndQuery.length(); i++) {
            char c = pathAndQuery.charAt(i);
            if (c == '?') {
                unsafe = "\"<>'";
            }
            if (unsafe.indexOf(c) < 0) {
                encoded.append(c);
            } else {
                encoded.append('%').append(HEX.toHexDigits((byte) c));
            }
        }
        return encoded.length() == pathAndQuery.length() ? pathAndQuery : encoded.toString();
    }

    /** Decodes ASCII text. A percent sign that starts no escape stands for itself. */
    static byte[] decode(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(text.length());
        int i = 0;
        while (i < text.length()) {
            boolean escape = text.charAt(i) == '%'
                    && i + 2 < text.length()
                    && HexFormat.isHexDigit(text.charAt(i + 1))
                    && HexFormat.isHexDigit(text.charAt(i + 2));
            bytes.write(escape ? HexFormat.fromHexDigits(text, i + 1, i + 3) : text.charAt(i));
            i += escape ? 3 : 1;
        }
        return bytes.toByteArray();
    }
}

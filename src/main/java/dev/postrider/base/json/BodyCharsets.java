package dev.postrider.base.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.error.ErrorBody;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Brings a body to UTF-8 without a byte-order mark, whatever the client marked or declared. */
public final class BodyCharsets {
    private static final Pattern CHARSET = Pattern.compile("charset\\s*=\\s*\"?([\\w.:-]+)", Pattern.CASE_INSENSITIVE);

    private BodyCharsets() {}

    public static byte[] toUtf8(byte[] body, @Nullable String contentType) {
        if (startsWith(body, 0xEF, 0xBB, 0xBF)) {
            return toUtf8(Arrays.copyOfRange(body, 3, body.length), null);
        }
        if (startsWith(body, 0xFF, 0xFE, 0, 0) || startsWith(body, 0, 0, 0xFE, 0xFF)) {
            return transcode(body, Charset.forName("UTF-32"));
        }
        if (startsWith(body, 0xFF, 0xFE) || startsWith(body, 0xFE, 0xFF)) {
            return transcode(body, StandardCharsets.UTF_16);
        }
        // JSON begins with an ASCII character, so a zero byte there gives UTF-16 away.
        if (body.length >= 2 && (body[0] == 0 || body[1] == 0)) {
            return transcode(body, body[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        // Some clients declare Latin-1 by default and send UTF-8 all the same. Other text is hardly ever valid UTF-8.
        return isUtf8(body) ? body : transcode(body, declared(contentType));
    }

    public static boolean isUtf8(byte[] bytes) {
        for (byte each : bytes) {
            if (each < 0) {
                return decodesAsUtf8(ByteBuffer.wrap(bytes));
            }
        }
        return true;
    }

    /** In pieces, because the whole text would take four times the bytes. */
    private static boolean decodesAsUtf8(ByteBuffer bytes) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        CharBuffer piece = CharBuffer.allocate(512);
        CoderResult result;
        do {
            result = decoder.decode(bytes, piece.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }

    private static Charset declared(@Nullable String contentType) {
        Matcher charset = CHARSET.matcher(requireNonNullElse(contentType, ""));
        try {
            return charset.find() ? Charset.forName(charset.group(1)) : UTF_8;
        } catch (IllegalArgumentException e) {
            throw refusal("the charset in Content-Type is not known; send UTF-8");
        }
    }

    /** Counts first, and never holds the whole text, which would take several times the body. */
    private static byte[] transcode(byte[] body, Charset charset) {
        long[] length = {0};
        inPieces(body, charset, piece -> length[0] += piece.remaining());
        if (length[0] > ImportBody.MOST_BYTES) {
            throw ApiException.tooLarge(
                    "The request body may be at most " + ImportBody.MOST_BYTES + " bytes in UTF-8.");
        }
        ByteBuffer utf8 = ByteBuffer.allocate((int) length[0]);
        inPieces(body, charset, utf8::put);
        return utf8.array();
    }

    private static void inPieces(byte[] body, Charset charset, Consumer<ByteBuffer> asUtf8) {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer bytes = ByteBuffer.wrap(body);
        CharBuffer piece = CharBuffer.allocate(4096);
        CoderResult result;
        do {
            result = decoder.decode(bytes, piece.clear(), true);
            if (result.isError() || piece.flip().toString().indexOf(0) >= 0) {
                throw refusal("is not valid " + charset + " text; send UTF-8, or name the charset in Content-Type");
            }
            asUtf8.accept(UTF_8.encode(piece));
        } while (result.isOverflow());
    }

    private static boolean startsWith(byte[] body, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= body.length || (body[i] & 0xFF) != mark[i]) {
                return false;
            }
        }
        return true;
    }

    private static ApiException refusal(String cause) {
        return ApiException.invalid(ErrorBody.Problem.badJson(List.of("body"), cause));
    }
}

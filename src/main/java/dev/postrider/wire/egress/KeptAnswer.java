package dev.postrider.wire.egress;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.util.AsciiString;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What is kept of one answer as it comes: as much as is stored, or only its start once memory is short. */
final class KeptAnswer {
    /** These say what becomes of a delivery, so the first of each is kept wherever it stands. */
    private static final List<String> INSTRUCTIONS = List.of("retry-after", "webhook-delivery");

    private static final int LONGEST_INSTRUCTION = 128;

    /** A header's objects, without its characters. */
    static final int HEADER_OVERHEAD = 120;

    // With the instructions, these two stay within Egress.UNCOUNTED_BYTES.
    private static final int SHORT_BODY_BYTES = 1024;
    private static final int SHORT_HEADER_BYTES = 2500;

    private static final byte[] NOTHING = {};

    private List<Header> headers = new ArrayList<>();
    private int headerCharacters;
    private int headerBytes;

    /** One bit for each of the instructions. */
    private int instructionsSeen;

    private byte[] body = NOTHING;
    private int bodyLength;
    private long bodyReceived;
    private boolean fewHeaders;
    private int mostBodyBytes = Egress.MAX_RESPONSE_BYTES;

    static RequestOutcome.Answered shorten(RequestOutcome.Answered answer) {
        KeptAnswer kept = new KeptAnswer();
        kept.shorten();
        answer.headers().forEach(header -> kept.addHeader(header.name(), header.value()));
        kept.addBody(Unpooled.wrappedBuffer(answer.body()));
        return kept.toOutcome(answer.status(), answer.truncated(), answer.duration());
    }

    static int bytesOf(CharSequence name, CharSequence value) {
        return HEADER_OVERHEAD + name.length() + value.length();
    }

    void addHeader(String name, String value) {
        add(name, value, true);
    }

    /** For one whose line is too long to be stored. */
    void addStartOfHeader(String name, String start) {
        add(name, start, false);
    }

    private void add(String name, String given, boolean whole) {
        // Cookies are credentials, and can be large.
        boolean cookie = name.equalsIgnoreCase("set-cookie");
        String value = cookie ? "" : given;
        boolean fits = (whole || cookie)
                && headerCharacters + name.length() + value.length() < Egress.MAX_RESPONSE_HEADER_CHARACTERS
                && !(fewHeaders && headerBytes + bytesOf(name, value) > SHORT_HEADER_BYTES);
        if (isNewInstruction(name) || fits) {
            value = fits ? value : value.substring(0, Math.min(value.length(), LONGEST_INSTRUCTION));
            headers.add(new Header(name, value));
            headerCharacters += name.length() + value.length() + 2;
            headerBytes += bytesOf(name, value);
        }
    }

    /** Says whether the body is still within {@link Egress#MAX_RESPONSE_BYTES}, kept or not. */
    boolean addBody(ByteBuf piece) {
        int length = Math.min(piece.readableBytes(), mostBodyBytes - bodyLength);
        if (bodyLength + length > body.length) {
            body = Arrays.copyOf(body, Math.min(mostBodyBytes, Math.max(bodyLength + length, 2 * body.length)));
        }
        piece.getBytes(piece.readerIndex(), body, bodyLength, length);
        bodyLength += length;
        bodyReceived += piece.readableBytes();
        return bodyReceived <= Egress.MAX_RESPONSE_BYTES;
    }

    /** From now on it takes no more than {@link Egress#UNCOUNTED_BYTES}. */
    void shorten() {
        mostBodyBytes = SHORT_BODY_BYTES;
        bodyLength = Math.min(bodyLength, SHORT_BODY_BYTES);
        body = Arrays.copyOf(body, bodyLength);
        keepFewHeaders();
    }

    /** From now on the headers take no more than {@link Egress#UNCOUNTED_BYTES}. */
    void keepFewHeaders() {
        fewHeaders = true;
        List<Header> all = headers;
        headers = new ArrayList<>();
        headerCharacters = 0;
        headerBytes = 0;
        instructionsSeen = 0;
        all.forEach(header -> addHeader(header.name(), header.value()));
    }

    int bytes() {
        return headerBytes + body.length;
    }

    RequestOutcome.Answered toOutcome(int status, boolean cutOff, Duration duration) {
        return new RequestOutcome.Answered(
                status,
                List.copyOf(headers),
                bodyLength == body.length ? body : Arrays.copyOf(body, bodyLength),
                cutOff || bodyReceived > bodyLength,
                duration);
    }

    private boolean isNewInstruction(CharSequence name) {
        int before = instructionsSeen;
        for (int i = 0; i < INSTRUCTIONS.size(); i++) {
            if (AsciiString.contentEqualsIgnoreCase(name, INSTRUCTIONS.get(i))) {
                instructionsSeen |= 1 << i;
            }
        }
        return instructionsSeen != before;
    }
}

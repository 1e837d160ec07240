package dev.postrider.wire.egress;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpHeaderValidationUtil;
import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one answer into a {@link KeptAnswer}, with its work and memory limited. It takes all that curl takes, and notes
 * whether anything was irregular. Netty's decoder can do neither: it guards against smuggling by refusing, which here
 * would repeat a delivery that was made. Giving up the connection is guard enough.
 */
final class AnswerParser {
    /** Before the body, those of interim answers included. It is curl's limit. */
    static final int MOST_HEAD_BYTES = 300 * 1024;

    static final int MOST_HEAD_LINES = 5000;

    /** Of chunk sizes, extensions and trailers. Enough for all that is kept to come in chunks of 4 bytes. */
    private static final int MOST_FRAMING_BYTES = 25 * 1024;

    /** An echo may have a byte more for so many of its content. Tinier chunks would keep the event loop busy. */
    private static final int ECHO_BYTES_PER_FRAMING_BYTE = 8;

    private static final String TOKEN = "[\\p{Alnum}" + Pattern.quote(Header.NAME_SYMBOLS) + "]++";
    private static final String QUOTED = "\"(?:[ -~&&[^\"\\\\]]|\\\\[ -~])*+\"";

    /** After a chunk's size. Any others are taken too, but cost the connection. */
    private static final Pattern PLAIN_EXTENSIONS =
            Pattern.compile("(?:;" + TOKEN + "(?:=(?:" + TOKEN + "|" + QUOTED + "))?+)++");

    private static final String PROTOCOL = "HTTP/";
    private static final int TLS_ALERT = 21;
    private static final int TLS_HANDSHAKE = 22;

    private enum State {
        START,
        STATUS_LINE,
        HEADER,
        /** The next line may continue the header. */
        AFTER_HEADER,
        /** Of a sized body or a chunk. */
        CONTENT,
        UNTIL_CLOSE,
        CHUNK_SIZE,
        CHUNK_END,
        TRAILER,
        WHOLE,
        CUT_OFF,
        BROKEN
    }

    private final KeptAnswer answer;
    private final boolean answersHead;
    private final long echoBytes;
    private final AnswerLine line = new AnswerLine();

    private State state = State.START;
    private @Nullable AnswerHead head;
    private @Nullable AnswerFault fault;
    private boolean skipsLeftOvers;
    private boolean hasSkipped;
    private boolean hasSurplus;
    private boolean isPastKept;
    private boolean hasHead;
    private boolean irregular;
    private int lines;

    /** The bytes of the head, and then those of the body's framing. */
    private int work;

    private long contentLeft;
    private long contentRead;

    /** @param followsAnother whether the connection has carried an answer, of which more may still come */
    AnswerParser(KeptAnswer answer, boolean answersHead, int requestBytes, boolean followsAnother) {
        this.answer = answer;
        this.answersHead = answersHead;
        this.echoBytes = 2L * requestBytes;
        this.skipsLeftOvers = followsAnother;
    }

    /** Holds on to none of the buffer. */
    void read(ByteBuf in) {
        while (in.isReadable() && !hasEnded()) {
            switch (state) {
                case START -> readStart(in.readByte());
                case AFTER_HEADER -> continueOrEndHeader(in.getByte(in.readerIndex()));
                case CONTENT, UNTIL_CLOSE -> readContent(in);
                default -> readLine(in);
            }
        }
        hasSurplus |= isWhole() && in.isReadable();
        irregular |= in.isReadable();
    }

    /** Nothing more will come, which ends some answers. */
    void endOfInput() {
        irregular = true;
        if (state == State.AFTER_HEADER) {
            endHeader();
        }
        switch (state) {
            case START, STATUS_LINE -> {
                if (line.length() > 0 || (head == null && work > 0)) {
                    fail(AnswerFault.NO_STATUS_LINE);
                }
            }
            case HEADER, CONTENT, UNTIL_CLOSE -> {
                if (head().mayEndWithConnection() && !isInDoubt()) {
                    state = State.WHOLE;
                }
            }
            case CHUNK_SIZE, CHUNK_END -> {
                if (head().isCodingInDoubt()) {
                    state = State.CUT_OFF;
                }
            }
            case TRAILER -> {
                if (line.length() == 1 && line.endsInCr()) {
                    state = State.WHOLE;
                }
            }
            default -> {}
        }
    }

    /** It is whole, has a fault, or was cut off at a limit on its body. */
    boolean hasEnded() {
        return state == State.WHOLE || state == State.CUT_OFF || state == State.BROKEN;
    }

    /** Its status counts, whatever else comes or fails to. */
    boolean isSettled() {
        return state == State.WHOLE || state == State.CUT_OFF || isPastKept;
    }

    /** What was skipped as left over may have been the answer, and what looks like a status line only a part of that. */
    boolean isInDoubt() {
        return hasSkipped && !hasHead;
    }

    /** Whether the receiver has sent bytes that belong to no answer. */
    boolean hasStrayBytes() {
        return hasSkipped || hasSurplus;
    }

    boolean isWhole() {
        return state == State.WHOLE;
    }

    @Nullable
    AnswerFault fault() {
        return fault;
    }

    /** Zero until the whole status line of an answer that is not interim has come. */
    int finalStatus() {
        return head == null || head.isInterim() || isInDoubt() ? 0 : head.status;
    }

    /** Whether all the headers of that answer have come. */
    boolean hasHead() {
        return hasHead;
    }

    boolean allowsReuse() {
        return isWhole() && !irregular;
    }

    /** Of an answer that allows reuse. */
    Duration keptOpenFor() {
        return head().keptOpenFor();
    }

    int heldBytes() {
        return line.heldBytes();
    }

    /** Byte by byte, so that another protocol is known at once, though it never ends a line. */
    private void readStart(byte next) {
        if (!count(1)) {
            return;
        }
        if ((hasSkipped ? (char) next : Character.toUpperCase((char) next)) == PROTOCOL.charAt(line.length())) {
            line.append(next);
            state = line.length() == PROTOCOL.length() ? State.STATUS_LINE : State.START;
            return;
        }
        irregular = true;
        if (skipsLeftOvers) {
            hasSkipped = true;
            line.clear();
            if (next == PROTOCOL.charAt(0)) {
                line.append(next);
            }
        } else if (work == 1 && (next == TLS_ALERT || next == TLS_HANDSHAKE)) {
            fail(AnswerFault.TLS);
        } else if (line.length() > 0 || Byte.toUnsignedInt(next) > ' ') {
            fail(AnswerFault.NO_STATUS_LINE);
        }
    }

    private void readLine(ByteBuf in) {
        int before = in.readableBytes();
        boolean ended = line.readFrom(in);
        lines += ended ? 1 : 0;
        if (!count(before - in.readableBytes()) || !ended) {
            return;
        }
        irregular |= !line.endsInCr();
        if (state == State.HEADER && line.length() > 0 && line.at(0) != '\r') {
            state = State.AFTER_HEADER;
            return;
        }
        irregular |= line.hasControls();
        switch (state) {
            case STATUS_LINE -> beginHead();
            case HEADER -> endHead();
            case CHUNK_SIZE -> beginChunk();
            case CHUNK_END -> endChunk();
            default -> endTrailer();
        }
        line.clear();
    }

    /** Says whether the answer is still within its limits. */
    private boolean count(int bytes) {
        work += bytes;
        if (hasHead && work > MOST_FRAMING_BYTES + (isPastKept ? contentRead / ECHO_BYTES_PER_FRAMING_BYTE : 0)) {
            state = State.CUT_OFF;
        } else if (!hasHead && (work > MOST_HEAD_BYTES || lines > MOST_HEAD_LINES)) {
            fail(AnswerFault.HEAD_TOO_LARGE);
        }
        return !hasEnded();
    }

    private void beginHead() {
        skipsLeftOvers = false;
        head = AnswerHead.of(line.text(0, line.length()), answersHead);
        if (head == null) {
            fail(AnswerFault.NO_STATUS_LINE);
        } else {
            state = State.HEADER;
        }
    }

    private void continueOrEndHeader(byte next) {
        if (next == ' ' || next == '\t') {
            irregular = true;
            line.reopen();
            state = State.HEADER;
        } else {
            endHeader();
        }
    }

    private void endHeader() {
        state = State.HEADER;
        int colon = line.indexOf(':');
        boolean controls = line.hasControls();
        if (controls && line.indexOf('\0') >= 0) {
            fail(AnswerFault.NUL_IN_HEADER);
        } else if (colon >= 0) {
            addHeader(colon, controls);
        } else {
            irregular = true;
        }
        line.clear();
    }

    private void addHeader(int colon, boolean controls) {
        if (controls) {
            line.blankControls();
        }
        String name = line.text(0, colon);
        String value = line.text(colon + 1, line.length());
        boolean regular = !controls && isToken(name, colon);
        irregular |= !regular;
        head().add(name, value, regular && !line.isCut());
        if (name.isEmpty() || head().isInterim()) {
            return;
        }
        if (line.isCut()) {
            answer.addStartOfHeader(name, value);
        } else {
            answer.addHeader(name, value);
        }
    }

    private void endHead() {
        AnswerHead ended = head();
        irregular |= !ended.allowsReuse();
        if (ended.isInterim()) {
            state = State.START;
            return;
        }
        hasHead = true;
        work = 0;
        contentLeft = ended.length();
        switch (ended.body()) {
            case NONE -> state = State.WHOLE;
            case SIZED -> state = State.CONTENT;
            case CHUNKED -> state = State.CHUNK_SIZE;
            case UNTIL_CLOSE -> state = State.UNTIL_CLOSE;
            case UNREADABLE -> fail(AnswerFault.CONTENT_LENGTH);
        }
    }

    private void readContent(ByteBuf in) {
        int length = state == State.CONTENT ? (int) Math.min(contentLeft, in.readableBytes()) : in.readableBytes();
        contentLeft -= length;
        contentRead += length;
        isPastKept = !answer.addBody(in.readSlice(length));
        // A receiver that echoes the request as it reads would lose the rest of it if we closed.
        if (isPastKept && (head().status / 100 != 2 || contentRead > echoBytes)) {
            state = State.CUT_OFF;
        } else if (state == State.CONTENT && contentLeft == 0) {
            state = head().body() == AnswerHead.Body.CHUNKED ? State.CHUNK_END : State.WHOLE;
        }
    }

    private void beginChunk() {
        String text = line.text(0, line.length());
        int digits = 0;
        while (digits < text.length() && Character.digit(text.charAt(digits), 16) >= 0) {
            digits++;
        }
        irregular |= text.length() < line.length()
                || (digits < text.length()
                        && !PLAIN_EXTENSIONS.matcher(text.substring(digits)).matches());
        try {
            contentLeft = Long.parseLong(text, 0, digits, 16);
            state = contentLeft == 0 ? State.TRAILER : State.CONTENT;
        } catch (NumberFormatException e) {
            fail(AnswerFault.CHUNK);
        }
    }

    private void endChunk() {
        irregular |= line.length() > 0;
        if (line.isBlank()) {
            state = State.CHUNK_SIZE;
        } else {
            fail(AnswerFault.CHUNK);
        }
    }

    /** Trailers are dropped. */
    private void endTrailer() {
        if (line.length() == 0) {
            state = State.WHOLE;
        } else {
            int colon = Math.max(0, line.indexOf(':'));
            irregular |= !isToken(line.text(0, colon), colon);
        }
    }

    /** Also false if it had blanks around it. */
    private static boolean isToken(String name, int lengthAsSent) {
        return lengthAsSent > 0 && name.length() == lengthAsSent && HttpHeaderValidationUtil.validateToken(name) < 0;
    }

    private void fail(AnswerFault found) {
        if (isPastKept || (hasHead && found == AnswerFault.CHUNK && head().isCodingInDoubt())) {
            state = State.CUT_OFF;
        } else {
            state = State.BROKEN;
            fault = found;
        }
    }

    private AnswerHead head() {
        return requireNonNull(head);
    }
}

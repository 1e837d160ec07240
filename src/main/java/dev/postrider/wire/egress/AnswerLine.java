package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import java.util.Arrays;

/** The line of an answer that is being read. Only its start is kept, so a long line takes no more memory. */
final class AnswerLine {
    /** A longer header would not be stored. */
    private static final int MOST_BYTES = Egress.MAX_RESPONSE_HEADER_CHARACTERS;

    private static final int USUAL_BYTES = 128;
    private static final byte[] NOTHING = {};

    private byte[] bytes = NOTHING;
    private int length;
    private boolean cut;
    private boolean endsInCr;

    /** Reads on, and says whether the line has ended. It is then without its LF and the CR before that. */
    boolean readFrom(ByteBuf in) {
        int start = in.readerIndex();
        int lf = in.indexOf(start, in.writerIndex(), (byte) '\n');
        int end = lf < 0 ? in.writerIndex() : lf;
        if (end > start) {
            int kept = makeRoom(end - start);
            in.getBytes(start, bytes, length, kept);
            length += kept;
            endsInCr = in.getByte(end - 1) == '\r';
        }
        in.readerIndex(lf < 0 ? end : lf + 1);
        if (lf >= 0 && endsInCr && !cut) {
            length--;
        }
        return lf >= 0;
    }

    void append(byte next) {
        if (makeRoom(1) == 1) {
            bytes[length++] = next;
        }
    }

    /** The next line continues this one. */
    void reopen() {
        endsInCr = false;
    }

    void clear() {
        length = 0;
        cut = false;
        endsInCr = false;
    }

    int length() {
        return length;
    }

    boolean isCut() {
        return cut;
    }

    /** Of a line that has ended: whether that was in CRLF. */
    boolean endsInCr() {
        return endsInCr;
    }

    int heldBytes() {
        return bytes.length;
    }

    /** From 0 to 255. */
    int at(int index) {
        return bytes[index] & 0xff;
    }

    /** -1 if it is not there. */
    int indexOf(char wanted) {
        for (int i = 0; i < length; i++) {
            if (bytes[i] == wanted) {
                return i;
            }
        }
        return -1;
    }

    /** Whether there is nothing but spaces and control characters. */
    boolean isBlank() {
        return firstVisible(0, length) == length;
    }

    /** Tabs aside. */
    boolean hasControls() {
        for (int i = 0; i < length; i++) {
            if (isControl(at(i))) {
                return true;
            }
        }
        return false;
    }

    /** A bare CR would end a line wherever the text is stored or shown. */
    void blankControls() {
        for (int i = 0; i < length; i++) {
            if (isControl(at(i))) {
                bytes[i] = ' ';
            }
        }
    }

    /** One character for each byte, without the blanks at either end. */
    String text(int from, int to) {
        int start = firstVisible(from, to);
        int end = to;
        while (end > start && at(end - 1) <= ' ') {
            end--;
        }
        return new String(bytes, start, end - start, ISO_8859_1);
    }

    private int firstVisible(int from, int to) {
        int index = from;
        while (index < to && at(index) <= ' ') {
            index++;
        }
        return index;
    }

    /** Gives the number of bytes that fit. */
    private int makeRoom(int wanted) {
        int fitting = Math.min(wanted, MOST_BYTES - length);
        cut |= fitting < wanted;
        if (length + fitting > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.min(MOST_BYTES, Math.max(USUAL_BYTES, 2 * (length + fitting))));
        }
        return fitting;
    }

    private static boolean isControl(int character) {
        return (character < ' ' && character != '\t') || character == 0x7f;
    }
}

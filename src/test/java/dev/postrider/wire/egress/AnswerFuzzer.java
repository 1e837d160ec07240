package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.LastHttpContent;
import java.time.Duration;
import java.util.List;

/**
 * An answer reads the same however it is split, and one that leaves its connection in use is read alike by Netty's
 * strict decoder. A bar stands for CRLF, since a seed is one line.
 */
public final class AnswerFuzzer {
    private record Reading(
            int status, List<Header> headers, String body, boolean whole, boolean reusable, AnswerFault fault) {}

    private AnswerFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        check(new String(input, ISO_8859_1).replace("|", "\r\n"));
    }

    static void check(String text) {
        byte[] bytes = text.getBytes(ISO_8859_1);
        Reading reading = read(bytes, bytes.length, false);

        assertThat(read(bytes, 1, false)).isEqualTo(reading);
        assertThat(read(bytes, 7, true)).isEqualTo(read(bytes, bytes.length, true));
        for (Header header : reading.headers()) {
            assertThat(header.name()).isNotEmpty().doesNotContain(":");
            assertThat(header.name() + header.value()).doesNotContain("\r", "\n", "\0");
        }
        if (reading.reusable()) {
            assertThat(byNetty(bytes)).isEqualTo(reading.status() + " " + reading.body() + " end");
        }
    }

    private static Reading read(byte[] bytes, int piece, boolean followsAnother) {
        KeptAnswer kept = new KeptAnswer();
        AnswerParser parser = new AnswerParser(kept, false, 0, followsAnother);
        for (int start = 0; start < bytes.length; start += piece) {
            parser.read(Unpooled.wrappedBuffer(bytes, start, Math.min(piece, bytes.length - start)));
        }
        boolean reusable = parser.allowsReuse();
        parser.endOfInput();
        assertThat(parser.heldBytes()).isLessThanOrEqualTo(Egress.UNCOUNTED_BYTES);
        RequestOutcome.Answered answer = kept.toOutcome(parser.finalStatus(), false, Duration.ZERO);
        String body = new String(answer.body(), ISO_8859_1);
        return new Reading(answer.status(), answer.headers(), body, parser.isWhole(), reusable, parser.fault());
    }

    private static String byNetty(byte[] bytes) {
        EmbeddedChannel channel = new EmbeddedChannel(new HttpResponseDecoder(
                new HttpDecoderConfig().setMaxHeaderSize(bytes.length).setMaxInitialLineLength(bytes.length)));
        channel.writeInbound(Unpooled.wrappedBuffer(bytes));
        StringBuilder last = new StringBuilder();
        for (HttpObject part = channel.readInbound(); part != null; part = channel.readInbound()) {
            assertThat(part.decoderResult().cause()).isNull();
            if (part instanceof HttpResponse head) {
                last = new StringBuilder(head.status().code() + " ");
            }
            if (part instanceof HttpContent content) {
                last.append(content.content().toString(ISO_8859_1))
                        .append(part instanceof LastHttpContent ? " end" : "");
                content.release();
            }
        }
        channel.finishAndReleaseAll();
        return last.toString();
    }
}

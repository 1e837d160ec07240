package dev.postrider.wire.vertx;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.util.AsciiString;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.impl.VertxHttpRequestDecoder;
import java.util.List;
import java.util.function.IntConsumer;

/** Vert.x's decoder of requests, but it limits the number of headers, and tells how much memory it needs. */
public final class MeteredDecoder extends VertxHttpRequestDecoder {
    /** The name of the decoder in the pipeline of a server's channel. */
    public static final String NAME = "httpDecoder";

    private static final int MOST_HEADERS = 256;
    private static final int HEADER_OVERHEAD_BYTES = 100;

    private final IntConsumer onChange;
    private int headers;
    private int headBytes;

    /** The buffer for a head's lines never shrinks. */
    private int largestHead;

    private int neededBytes;

    /** @param onChange is given the bytes that it needs now */
    public MeteredDecoder(HttpServerOptions options, IntConsumer onChange) {
        super(options);
        this.onChange = onChange;
    }

    /** A call gives at most one head, or one part of a body. */
    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws Exception {
        int before = in.readableBytes();
        super.decode(context, in, out);
        if (out.isEmpty() || out.get(0) instanceof HttpRequest) {
            headBytes += before - in.readableBytes();
            largestHead = Math.max(largestHead, 2 * headBytes + headers * HEADER_OVERHEAD_BYTES);
        }
        if (!out.isEmpty()) {
            headers = 0;
            headBytes = 0;
        }
        // Half a line keeps the whole buffer that it was read into.
        int needed = largestHead + (out.isEmpty() && in.isReadable() ? in.capacity() : 0);
        if (needed != neededBytes) {
            neededBytes = needed;
            onChange.accept(needed);
        }
    }

    /** For trailers too. */
    @Override
    protected AsciiString splitHeaderName(byte[] line, int start, int length) {
        if (++headers > MOST_HEADERS) {
            throw new TooLongHttpHeaderException("A request may have " + MOST_HEADERS + " headers");
        }
        return super.splitHeaderName(line, start, length);
    }
}

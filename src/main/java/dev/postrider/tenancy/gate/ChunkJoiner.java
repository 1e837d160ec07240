package dev.postrider.tenancy.gate;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.LastHttpContent;
import org.jspecify.annotations.Nullable;

/** Joins a body's small chunks. Until the body is read each waits as objects of its own, a hundred bytes for one. */
final class ChunkJoiner extends ChannelInboundHandlerAdapter {
    private static final int LARGE_ENOUGH = 4 << 10;

    private @Nullable ByteBuf joined;

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (!(message instanceof HttpContent chunk) || !isJoinable(chunk)) {
            passOn(context);
            context.fireChannelRead(message);
            return;
        }
        ByteBuf all = joined == null ? Unpooled.buffer(chunk.content().readableBytes()) : joined;
        joined = all.writeBytes(chunk.content());
        chunk.release();
        if (all.readableBytes() >= LARGE_ENOUGH) {
            passOn(context);
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        passOn(context);
        context.fireChannelReadComplete();
    }

    private static boolean isJoinable(HttpContent chunk) {
        return !(chunk instanceof LastHttpContent)
                && chunk.decoderResult().isSuccess()
                && chunk.content().readableBytes() < LARGE_ENOUGH;
    }

    private void passOn(ChannelHandlerContext context) {
        ByteBuf all = joined;
        joined = null;
        if (all != null) {
            context.fireChannelRead(new DefaultHttpContent(all));
        }
    }
}

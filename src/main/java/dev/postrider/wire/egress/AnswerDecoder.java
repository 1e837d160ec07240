package dev.postrider.wire.egress;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import org.jspecify.annotations.Nullable;

/** Stands where Vert.x has its decoder, and gives what comes to the connection instead. Vert.x never sees an answer. */
final class AnswerDecoder extends ChannelInboundHandlerAdapter {
    private final OutboundConnection connection;
    private @Nullable ChannelHandlerContext context;
    private long received;

    AnswerDecoder(OutboundConnection connection) {
        this.connection = connection;
    }

    /** Bytes over the channel's life. */
    long received() {
        return received;
    }

    /** Vert.x lends the connection to another request only after an answer, so it gets an empty one. */
    void endExchange() {
        requireNonNull(context)
                .fireChannelRead(
                        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK, EmptyHttpHeaders.INSTANCE))
                .fireChannelRead(LastHttpContent.EMPTY_LAST_CONTENT);
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        this.context = context;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        try {
            if (bytes.isReadable()) {
                received += bytes.readableBytes();
                connection.read(bytes);
            }
        } finally {
            bytes.release();
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        // A receiver may end TLS, and then keep its socket open until we do the same.
        if (event instanceof SslCloseCompletionEvent closed && closed.isSuccess()) {
            context.pipeline().firstContext().close();
        }
        context.fireUserEventTriggered(event);
    }
}

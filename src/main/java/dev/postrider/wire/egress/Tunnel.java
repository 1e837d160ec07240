package dev.postrider.wire.egress;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.io.IOException;

/**
 * Asks a proxy to connect onward to a vetted address. The proxy support in Vert.x will not do: it hands an HTTP proxy
 * a plain http URL whole, to be looked up again behind the guard's back, and no deadline can close its handshake.
 */
abstract sealed class Tunnel extends ByteToMessageDecoder permits ConnectTunnel, SocksTunnel {

    enum Ground {
        /** The proxy tried the address and could not connect. */
        RECEIVER,
        LOGIN,
        /** Its rules, or a reason that it does not give. */
        OTHER
    }

    /** The message is ours, and safe to show. */
    static final class Refused extends IOException {
        private static final long serialVersionUID = 1;

        final Ground ground;

        Refused(String reason, Ground ground) {
            super(reason);
            this.ground = ground;
        }
    }

    private final Promise<Void> opened = Promise.promise();

    /** If this fails, the caller closes the channel. */
    final Future<Void> open(Channel toProxy) {
        write(toProxy.pipeline().addFirst(this).firstContext(), greeting());
        return opened.future();
    }

    abstract ByteBuf greeting();

    @SuppressWarnings("FutureReturnValueIgnored")
    final void write(ChannelHandlerContext context, ByteBuf bytes) {
        context.writeAndFlush(bytes, context.voidPromise());
    }

    /** In HTTP and TLS the client speaks first, so nothing that has come so far belongs to the receiver's answer. */
    final void succeed(ChannelHandlerContext context, ByteBuf unread) {
        unread.skipBytes(unread.readableBytes());
        context.pipeline().remove(this);
        opened.tryComplete();
    }

    @Override
    public final void channelInactive(ChannelHandlerContext context) throws Exception {
        opened.tryFail(new IOException("The proxy closed the connection"));
        super.channelInactive(context);
    }

    @Override
    public final void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        opened.tryFail(cause);
    }
}

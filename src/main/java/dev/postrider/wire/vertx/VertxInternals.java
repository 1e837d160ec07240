package dev.postrider.wire.vertx;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.util.concurrent.EventExecutor;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.impl.ContextInternal;
import io.vertx.core.impl.VertxInternal;
import io.vertx.core.impl.future.PromiseInternal;
import io.vertx.core.net.SocketAddress;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.core.net.impl.SocketAddressImpl;
import io.vertx.core.net.impl.pkcs1.PrivateKeyParser;
import io.vertx.core.spi.transport.Transport;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.impl.RoutingContextInternal;
import java.net.InetSocketAddress;
import java.security.spec.KeySpec;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What we need of Vert.x that its public API does not offer. */
public final class VertxInternals {
    /** The name of the HTTP codec in the pipeline of a client's channel. */
    public static final String HTTP_CODEC = "codec";

    /** The name of the last handler in the pipeline of a server's channel, which is given decoded requests. */
    public static final String SERVER_HANDLER = "handler";

    private VertxInternals() {}

    /** On the next event loop in turn, whatever thread calls. */
    public static Context newEventLoopContext(Vertx vertx) {
        return ((VertxInternal) vertx).createEventLoopContext();
    }

    public static EventLoop eventLoopOf(Context context) {
        return ((ContextInternal) context).nettyEventLoop();
    }

    /** Makes the channels that fit the event loops. */
    public static Transport transportOf(Context context) {
        return ((ContextInternal) context).owner().transport();
    }

    /** Runs the task with this as the current context: at once, if the caller is on its event loop. */
    public static void runAs(Context context, Runnable task) {
        ((ContextInternal) context).emit(ignored -> task.run());
    }

    /** A future whose handlers run on the context. */
    public static <T> Future<T> succeededOn(Context context, T value) {
        return ((ContextInternal) context).succeededFuture(value);
    }

    /** A future that follows Netty's, and whose handlers run on the context. */
    public static <T> Future<T> completingOn(Context context, io.netty.util.concurrent.Future<T> netty) {
        PromiseInternal<T> promise = ((ContextInternal) context).promise();
        netty.addListener(promise);
        return promise.future();
    }

    public static Channel channelOf(HttpConnection connection) {
        return ((ConnectionBase) connection).channel();
    }

    /** Has every server that listens now show each channel that it accepts, before anything else sees it. */
    public static void onAccept(Vertx vertx, Consumer<Channel> accepted) {
        for (EventExecutor acceptor : ((VertxInternal) vertx).getAcceptorEventLoopGroup()) {
            acceptor.execute(() -> ((SingleThreadEventLoop) acceptor)
                    .registeredChannelsIterator()
                    .forEachRemaining(server -> server.pipeline().addFirst(new ChannelInboundHandlerAdapter() {
                        @Override
                        public void channelRead(ChannelHandlerContext context, Object channel) {
                            accepted.accept((Channel) channel);
                            context.fireChannelRead(channel);
                        }
                    })));
        }
    }

    /** A client keeps a pool for each server address. This one equals no other, so it gets a pool to itself. */
    public static SocketAddress withOwnPool(InetSocketAddress address) {
        return new UnequalAddress(address);
    }

    /** Tells the handlers further on, such as Quarkus REST, not to wait for a body. */
    public static void markBodyAsRead(RoutingContext request) {
        ((RoutingContextInternal) request).setBody(Buffer.buffer(0));
    }

    /** From PKCS#1, which the JDK cannot read. */
    public static KeySpec rsaKeySpec(byte[] der) {
        return PrivateKeyParser.getRSAKeySpec(der);
    }

    /** From SEC 1, which the JDK cannot read. */
    public static KeySpec ecKeySpec(byte[] der) {
        return PrivateKeyParser.getECKeySpec(der);
    }

    private static final class UnequalAddress extends SocketAddressImpl {
        UnequalAddress(InetSocketAddress address) {
            super(address);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return this == other;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(this);
        }
    }
}

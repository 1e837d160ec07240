package dev.postrider.tenancy.gate;

import dev.postrider.base.share.Account;
import dev.postrider.base.share.Holdings;
import dev.postrider.base.share.Share;
import dev.postrider.wire.vertx.VertxInternals;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.LastHttpContent;
import io.vertx.core.http.HttpConnection;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Holds a request that a client sends ahead until the answer before it has left, and hangs up when it has no room. Vert.x
 * would queue them without limit, and cannot refuse a broken one that it has queued. It runs on the connection's event loop.
 */
final class ClientConnection extends ChannelDuplexHandler {
    private static final class HeldRequest {
        final List<Object> parts = new ArrayList<>(2);
        long bytes;
    }

    static final Duration UNREAD_FOR = Duration.ofSeconds(60);

    private static final int REQUEST_OVERHEAD_BYTES = 2 << 10;

    /** Of a header, or of a chunk of a body. */
    private static final int PART_OVERHEAD_BYTES = 100;

    /** The rest of a larger request stays with its client. Until then we read on, which is how a hang-up is noticed. */
    private static final int BYTES_BEFORE_PAUSE = 64 << 10;

    private static final Share SHARE = new Share(1, 0.25);

    private final HttpConnection connection;
    private final Holdings memory;
    private final Account account;
    private final Deque<HeldRequest> held = new ArrayDeque<>(0);
    private boolean isAnswering = true;
    private boolean hungUp;

    private ClientConnection(HttpConnection connection, Channel channel, Holdings memory) {
        this.connection = connection;
        this.memory = memory;
        this.account = Account.stranger(channel.id().asShortText());
    }

    /** For a connection that has just brought a request. */
    static void watch(HttpConnection connection, Channel channel, Holdings memory) {
        if (channel.pipeline().get(ClientConnection.class) == null) {
            channel.pipeline()
                    .addBefore(VertxInternals.SERVER_HANDLER, null, new ClientConnection(connection, channel, memory));
        }
    }

    /** Vert.x itself would close only after writing everything. */
    @SuppressWarnings("FutureReturnValueIgnored")
    static void hangUp(Channel channel) {
        channel.eventLoop().execute(() -> {
            ChannelHandlerContext first = channel.pipeline().firstContext();
            if (first != null) {
                first.close();
            }
        });
    }

    /** Runs the step once a write has left, or its connection has closed, as it is after the timeout. */
    @SuppressWarnings("FutureReturnValueIgnored")
    static void whenLeft(ChannelFuture write, Duration timeout, Runnable step) {
        if (!write.isDone()) {
            Future<?> deadline = write.channel()
                    .eventLoop()
                    .schedule(() -> hangUp(write.channel()), timeout.toMillis(), TimeUnit.MILLISECONDS);
            write.addListener(done -> deadline.cancel(false));
        }
        write.addListener(done -> step.run());
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object read) {
        Object message = read instanceof HttpContent part ? onHeap(part) : read;
        boolean begins = message instanceof HttpRequest;
        if (hungUp) {
            return;
        }
        if (!held.isEmpty() || (begins && isAnswering)) {
            hold(context.channel(), message);
        } else {
            isAnswering |= begins;
            context.fireChannelRead(message);
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (!endsAnAnswer(message)) {
            context.write(message, promise);
            return;
        }
        ChannelFuture left = context.write(message, promise.unvoid());
        // The thread that ends an answer holds this lock until it has queued the task in which Vert.x takes note.
        synchronized (connection) {
            context.executor().execute(() -> whenLeft(left, UNREAD_FOR, () -> answered(context)));
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        dropAll();
        context.fireChannelInactive();
    }

    /** Vert.x would log a client's reset as an error, with its stack. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        if (failure instanceof IOException) {
            hangUp(context.channel());
        } else {
            context.fireExceptionCaught(failure);
        }
    }

    private void hold(Channel channel, Object message) {
        long bytes = bytesOf(message);
        if (!memory.takeIfRoom(account, SHARE, bytes)) {
            dropAll();
            hangUp(channel);
            return;
        }
        if (message instanceof HttpRequest) {
            held.add(new HeldRequest());
        }
        HeldRequest request = held.getLast();
        request.parts.add(message);
        request.bytes += bytes;
        if (request.bytes > BYTES_BEFORE_PAUSE) {
            channel.config().setAutoRead(false);
        }
    }

    private void answered(ChannelHandlerContext context) {
        isAnswering = false;
        if (held.isEmpty() || !context.channel().isActive()) {
            return;
        }
        HeldRequest request = held.remove();
        memory.giveBack(account, request.bytes);
        isAnswering = true;
        if (held.isEmpty()) {
            context.channel().config().setAutoRead(true);
        }
        request.parts.forEach(context::fireChannelRead);
        // Vert.x flushes what it writes during a read only then.
        context.fireChannelReadComplete();
    }

    private void dropAll() {
        hungUp = true;
        held.forEach(request -> memory.giveBack(account, request.bytes));
        held.clear();
    }

    private static boolean endsAnAnswer(Object message) {
        return message instanceof LastHttpContent
                && !(message instanceof HttpResponse answer
                        && answer.status().codeClass() == HttpStatusClass.INFORMATIONAL);
    }

    /**
     * Makes the copy that Vert.x would. It never releases what follows a closing request, and one byte that we hold
     * would keep the whole buffer that it was read into.
     */
    private static HttpContent onHeap(HttpContent part) {
        if (!part.content().isReadable()) {
            return part;
        }
        HttpContent copy = part.replace(Unpooled.wrappedBuffer(ByteBufUtil.getBytes(part.content())));
        part.release();
        return copy;
    }

    private static long bytesOf(Object message) {
        if (message instanceof HttpRequest request) {
            return REQUEST_OVERHEAD_BYTES
                    + bytesOf(request.headers())
                    + request.uri().length();
        }
        long trailers = message instanceof LastHttpContent last ? bytesOf(last.trailingHeaders()) : 0;
        return PART_OVERHEAD_BYTES
                + trailers
                + ((HttpContent) message).content().readableBytes();
    }

    private static long bytesOf(HttpHeaders headers) {
        long bytes = 0;
        for (Map.Entry<String, String> header : headers) {
            bytes += PART_OVERHEAD_BYTES
                    + header.getKey().length()
                    + header.getValue().length();
        }
        return bytes;
    }
}

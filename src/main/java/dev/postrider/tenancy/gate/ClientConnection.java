package dev.postrider.tenancy.gate;

import dev.postrider.base.share.Account;
import dev.postrider.base.share.Holdings;
import dev.postrider.base.share.Share;
import dev.postrider.wire.vertx.VertxInternals;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;

/**
 * Counts the requests that a client sends ahead of its answers, which Vert.x queues without limit, and hangs up when
 * they have no room. It runs on the connection's event loop.
 */
final class ClientConnection extends ChannelDuplexHandler {
    private static final int OVERHEAD_BYTES = 2 << 10;
    private static final int BYTES_PER_HEADER = 100;
    private static final Share SHARE = new Share(1, 0.25);

    private final Holdings memory;
    private final Account account;

    /** The bytes of each request that is counted, from the oldest. */
    private final Deque<Long> counted = new ArrayDeque<>(0);

    private int unanswered = 1;
    private boolean isReadingAhead;
    private boolean isMidRequest;
    private boolean hungUp;

    private ClientConnection(Holdings memory, Channel channel) {
        this.memory = memory;
        this.account = Account.stranger(channel.id().asShortText());
    }

    /** For a connection that has just brought a request. */
    static void watch(Channel channel, Holdings memory) {
        if (channel.pipeline().get(ClientConnection.class) == null) {
            channel.pipeline().addBefore(VertxInternals.SERVER_HANDLER, null, new ClientConnection(memory, channel));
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

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof HttpRequest request) {
            // An answer that cannot leave is as good as none.
            isReadingAhead = unanswered++ > 0 || !context.channel().isWritable();
            if (isReadingAhead) {
                counted.add(0L);
                count(context, bytesOf(request));
            }
        } else if (isReadingAhead && message instanceof HttpContent part) {
            count(context, part.content().readableBytes());
        }
        if (unanswered > 1 && wouldBeLoggedLater(context, message)) {
            hungUp = true;
            hangUp(context.channel());
        }
        if (hungUp) {
            ReferenceCountUtil.release(message);
        } else {
            isMidRequest = !(message instanceof LastHttpContent);
            context.fireChannelRead(message);
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (message instanceof HttpResponse answer && answer.status().codeClass() != HttpStatusClass.INFORMATIONAL) {
            unanswered--;
            // The next request's body is counted by whoever reads it, and until then Vert.x holds its client back.
            isReadingAhead &= unanswered > 1;
            if (context.channel().isWritable()) {
                keepOnly(unanswered);
            }
        }
        context.write(message, promise);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        hungUp = true;
        keepOnly(0);
        // Vert.x throws, and so logs a stack, if a request that is cut short is still queued. The gate serves none now.
        if (isMidRequest && unanswered > 1) {
            context.fireChannelRead(LastHttpContent.EMPTY_LAST_CONTENT);
        }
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

    private void count(ChannelHandlerContext context, long bytes) {
        if (hungUp) {
            return;
        }
        if (memory.takeIfRoom(account, SHARE, bytes)) {
            counted.add(counted.removeLast() + bytes);
        } else {
            hungUp = true;
            hangUp(context.channel());
        }
    }

    private void keepOnly(int requests) {
        while (counted.size() > Math.max(0, requests)) {
            memory.giveBack(account, counted.remove());
        }
    }

    /** Vert.x cannot fail the body of a request that is still queued, nor refuse its head once the connection has closed. */
    private static boolean wouldBeLoggedLater(ChannelHandlerContext context, Object message) {
        return message instanceof HttpObject part
                && part.decoderResult().isFailure()
                && (part instanceof HttpContent || !context.channel().isActive());
    }

    private static long bytesOf(HttpRequest request) {
        long bytes = (long) OVERHEAD_BYTES + request.uri().length();
        for (Map.Entry<String, String> header : request.headers()) {
            bytes += BYTES_PER_HEADER
                    + header.getKey().length()
                    + header.getValue().length();
        }
        return bytes;
    }
}

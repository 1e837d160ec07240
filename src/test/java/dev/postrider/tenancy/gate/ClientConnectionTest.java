package dev.postrider.tenancy.gate;

import static io.netty.handler.codec.http.HttpVersion.HTTP_1_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.share.Holdings;
import dev.postrider.wire.vertx.VertxInternals;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.LastHttpContent;
import io.vertx.core.http.HttpConnection;
import java.lang.reflect.Proxy;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test begins with one request under way. */
class ClientConnectionTest {
    private final EmbeddedChannel channel = new EmbeddedChannel();
    private final Holdings memory = new Holdings(8 << 20);

    @BeforeEach
    void watch() {
        channel.pipeline().addLast(VertxInternals.SERVER_HANDLER, new ChannelInboundHandlerAdapter());
        HttpConnection idle = (HttpConnection) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {HttpConnection.class}, (proxy, method, arguments) -> null);
        ClientConnection.watch(idle, channel, memory);
    }

    @Test
    void eachAnswerLetsOneRequestThrough() {
        HttpRequest second = request("/second");
        HttpRequest third = request("/third");
        channel.writeInbound(second, LastHttpContent.EMPTY_LAST_CONTENT, third);
        answer(HttpResponseStatus.CONTINUE);
        assertThat(channel.inboundMessages()).isEmpty();

        answer(HttpResponseStatus.OK);
        assertThat(channel.inboundMessages()).containsExactly(second, LastHttpContent.EMPTY_LAST_CONTENT);

        answer(HttpResponseStatus.OK);
        assertThat(channel.inboundMessages()).hasSize(3).last().isSameAs(third);
        assertThat(memory.held()).isZero();
    }

    @Test
    void aLargeBodyIsLeftWithItsClientUntilItsTurn() {
        channel.writeInbound(request("/small"), LastHttpContent.EMPTY_LAST_CONTENT, request("/large"), part(1000));
        assertThat(channel.config().isAutoRead()).isTrue();

        channel.writeInbound(part(70_000));
        answer(HttpResponseStatus.OK);
        assertThat(channel.config().isAutoRead()).isFalse();

        answer(HttpResponseStatus.OK);
        assertThat(channel.config().isAutoRead()).isTrue();
    }

    @Test
    void whatIsHeldIsCountedUntilTheConnectionCloses() {
        HttpContent part = part(1000);
        LastHttpContent end = new DefaultLastHttpContent();
        end.trailingHeaders().add("Padding", "a".repeat(10_000));
        channel.writeInbound(request("/second"), part, end);
        assertThat(memory.held()).isGreaterThan(11_000);
        assertThat(part.refCnt()).isZero();

        channel.finish();

        assertThat(channel.inboundMessages()).isEmpty();
        assertThat(memory.held()).isZero();
    }

    /** Vert.x drops what follows a request that closes its connection, and does not release it. */
    @Test
    void vertxIsGivenNoBufferThatMustBeReleased() {
        HttpContent part = part(1000);

        channel.writeInbound(part);

        assertThat(part.refCnt()).isZero();
        assertThat(channel.<HttpContent>readInbound().content().readableBytes()).isEqualTo(1000);
    }

    private void answer(HttpResponseStatus status) {
        channel.writeOutbound(new DefaultFullHttpResponse(HTTP_1_1, status));
        channel.runPendingTasks();
    }

    private static HttpRequest request(String path) {
        return new DefaultHttpRequest(HTTP_1_1, HttpMethod.POST, path);
    }

    private static HttpContent part(int bytes) {
        return new DefaultHttpContent(Unpooled.wrappedBuffer(new byte[bytes]));
    }
}

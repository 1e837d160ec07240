package dev.postrider.tenancy.gate;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.share.Account;
import dev.postrider.wire.vertx.MeteredDecoder;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.vertx.core.http.HttpServerOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OpenConnectionsTest {
    private final OpenConnections connections = new OpenConnections(40_000, 4);
    private final List<EmbeddedChannel> channels = new ArrayList<>();

    @Test
    void aFloodOfStrangersClosesItsOwnOldestAndNoTenants() throws Exception {
        connections.usedBy(open(), new Account("a", "key"));
        for (int i = 0; i < 5; i++) {
            open();
        }

        assertThat(stillOpen()).containsExactly(0, 3, 4, 5);
    }

    @Test
    void theTenantThatHoldsMostLosesItsLongestUnused() throws Exception {
        connections.usedBy(open(), new Account("small", "key"));
        for (int i = 0; i < 3; i++) {
            connections.usedBy(open(), new Account("large", "key " + i));
        }
        connections.usedBy(channels.get(1), new Account("large", "key"));

        open();

        assertThat(stillOpen()).containsExactly(0, 1, 3, 4);
    }

    @Test
    void anUnfinishedHeadCountsUntilItsConnectionCloses() throws Exception {
        open();
        open();
        EmbeddedChannel costly = open();

        costly.writeInbound(Unpooled.copiedBuffer("GET / HTTP/1.1\r\n" + "a: b\r\n".repeat(200), US_ASCII));
        assertThat(stillOpen()).containsExactly(1, 2);

        costly.finishAndReleaseAll();
        for (int i = 0; i < 3; i++) {
            open();
        }
        assertThat(stillOpen()).containsExactly(1, 3, 4, 5);
    }

    @Test
    void aStrangerWhoIsBusyOutlastsAnIdleOne() throws Exception {
        for (int i = 0; i < 4; i++) {
            open();
        }
        connections.used(channels.get(0));

        open();

        assertThat(stillOpen()).containsExactly(0, 2, 3, 4);
    }

    @Test
    void theBufferOfHalfALineCountsUntilTheLineIsWhole() throws Exception {
        open();
        open();
        EmbeddedChannel halfway = open();

        halfway.writeInbound(Unpooled.buffer(20_000).writeBytes("GET / HT".getBytes(US_ASCII)));
        assertThat(stillOpen()).containsExactly(1, 2);

        halfway.writeInbound(Unpooled.copiedBuffer("TP/1.1\r\n\r\n", US_ASCII));
        open();
        open();
        assertThat(stillOpen()).containsExactly(1, 2, 3, 4);
    }

    private EmbeddedChannel open() throws Exception {
        EmbeddedChannel channel = new EmbeddedChannel(false, false);
        connections.accept(channel, new HttpServerOptions());
        channel.pipeline().addLast(MeteredDecoder.NAME, new HttpRequestDecoder());
        channel.register();
        channels.add(channel);
        return channel;
    }

    private List<Integer> stillOpen() {
        channels.forEach(EmbeddedChannel::runPendingTasks);
        return IntStream.range(0, channels.size())
                .filter(i -> channels.get(i).isOpen())
                .boxed()
                .toList();
    }
}

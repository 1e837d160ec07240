package dev.postrider.tenancy.gate;

import static java.util.Comparator.comparingLong;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.postrider.base.share.Account;
import dev.postrider.wire.vertx.MeteredDecoder;
import dev.postrider.wire.vertx.VertxInternals;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.quarkus.vertx.http.HttpServerStart;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Counts what clients' connections cost before any request is admitted. None is refused, or a flood would shut everyone
 * out: the tenant that holds most loses the connection that it has not used for longest.
 */
@Singleton
public final class OpenConnections {
    private static final class Tenant {
        final String id;

        /** What each costs, from the longest unused. */
        final Map<Channel, Long> connections = new LinkedHashMap<>();

        long bytes;

        Tenant(String id) {
            this.id = id;
        }
    }

    private static final int IDLE_BYTES = 3 << 10;
    private static final String STRANGERS = Account.stranger("").tenant();

    private final long mostBytes;
    private final long leastBytesEach;
    private final Map<String, Tenant> tenants = new HashMap<>();
    private final Map<Channel, Tenant> owners = new HashMap<>();
    private long heldBytes;

    /** Each may have a file open to send, and receivers and the database need the other half. */
    @Inject
    OpenConnections() {
        this(Runtime.getRuntime().maxMemory() / 8, mostFiles() / 4);
    }

    OpenConnections(long mostBytes, long mostConnections) {
        this.mostBytes = mostBytes;
        this.leastBytesEach = Math.max(IDLE_BYTES, mostBytes / mostConnections);
    }

    /** The operators' port is open by then. */
    void start(@ObservesAsync HttpServerStart started, Vertx vertx) {
        VertxInternals.onAccept(vertx, channel -> accept(channel, started.options()));
    }

    /** For a request that has brought this account's credential. */
    public void usedBy(RoutingContext request, Account account) {
        usedBy(VertxInternals.channelOf(request.request().connection()), account);
    }

    /** For a connection that has just brought a request. */
    synchronized void used(Channel channel) {
        Tenant tenant = owners.get(channel);
        if (tenant != null) {
            add(channel, tenant.id, remove(channel));
        }
    }

    synchronized void usedBy(Channel channel, Account account) {
        if (owners.containsKey(channel)) {
            add(channel, account.tenant(), remove(channel));
        }
    }

    void accept(Channel channel, HttpServerOptions options) {
        channel.pipeline().addFirst(new ChannelInboundHandlerAdapter() {
            /** Only now has it an event loop, on which it can be closed. */
            @Override
            @SuppressWarnings("FutureReturnValueIgnored")
            public void channelRegistered(ChannelHandlerContext context) {
                open(channel);
                channel.closeFuture().addListener(closed -> remove(channel));
                context.fireChannelRegistered();
            }

            /** Vert.x has set up its own handlers by now, and they have seen nothing yet. */
            @Override
            public void channelRead(ChannelHandlerContext context, Object read) {
                MeteredDecoder decoder = new MeteredDecoder(options, bytes -> resize(channel, IDLE_BYTES + bytes));
                context.pipeline().replace(MeteredDecoder.NAME, MeteredDecoder.NAME, decoder);
                context.pipeline().addAfter(MeteredDecoder.NAME, null, new ChunkJoiner());
                context.pipeline().remove(this).fireChannelRead(read);
            }
        });
    }

    private synchronized void open(Channel channel) {
        add(channel, STRANGERS, leastBytesEach);
        makeRoom();
    }

    private synchronized void resize(Channel channel, long bytes) {
        Tenant tenant = owners.get(channel);
        if (tenant != null) {
            add(channel, tenant.id, Math.max(leastBytesEach, bytes) - tenant.connections.getOrDefault(channel, 0L));
            makeRoom();
        }
    }

    private void makeRoom() {
        while (heldBytes > mostBytes) {
            Tenant largest = Collections.max(tenants.values(), comparingLong(tenant -> tenant.bytes));
            Channel unused = largest.connections.keySet().iterator().next();
            remove(unused);
            ClientConnection.hangUp(unused);
        }
    }

    private void add(Channel channel, String tenantId, long bytes) {
        Tenant tenant = tenants.computeIfAbsent(tenantId, Tenant::new);
        tenant.connections.merge(channel, bytes, Long::sum);
        tenant.bytes += bytes;
        heldBytes += bytes;
        owners.put(channel, tenant);
    }

    /** Gives what it cost. */
    private synchronized long remove(Channel channel) {
        Tenant tenant = owners.remove(channel);
        Long bytes = tenant == null ? null : tenant.connections.remove(channel);
        if (tenant == null || bytes == null) {
            return 0;
        }
        tenant.bytes -= bytes;
        heldBytes -= bytes;
        if (tenant.connections.isEmpty()) {
            tenants.remove(tenant.id);
        }
        return bytes;
    }

    private static long mostFiles() {
        return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                        && unix.getMaxFileDescriptorCount() > 1
                ? unix.getMaxFileDescriptorCount()
                : Long.MAX_VALUE;
    }
}

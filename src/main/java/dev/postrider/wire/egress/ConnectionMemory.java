package dev.postrider.wire.egress;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * Counts what one channel holds for its receiver. It counts after each round of reads: what a round uses and lets go of
 * again is bounded by the number of event loops, so an answer that comes at once never needs room.
 */
final class ConnectionMemory extends ChannelInboundHandlerAdapter {
    /** Why a connection cannot go on. */
    enum Excess {
        TLS,
        /** Within every limit, but the allowance has no room. */
        MEMORY
    }

    /** Below any allowance, so that a request which is alone is never refused for lack of room. */
    private static final long MOST_BYTES = 1024 * 1024;

    private static final int SLACK_BYTES = 256;

    private final OutboundConnection connection;
    private final AnswerDecoder decoder;
    private final HeldCertificates allCertificates;
    private final Reservation buffers;
    private final List<HeldCertificates.Held> certificates = new ArrayList<>(0);
    private @Nullable TlsLayer tls;
    private long certificateBytes;
    private boolean closed;

    ConnectionMemory(
            OutboundConnection connection,
            AnswerDecoder decoder,
            HeldCertificates allCertificates,
            Allowance allowance) {
        this.connection = connection;
        this.decoder = decoder;
        this.allCertificates = allCertificates;
        this.buffers = new Reservation(allowance, Egress.UNCOUNTED_BYTES);
    }

    /** Shrinks a decoder's buffer, of which one unread byte can hold 64 KiB, and says how large it is then. */
    static int trim(ByteBuf unread) {
        if (unread.refCnt() == 1 && unread.capacity() > 2 * unread.readableBytes() + SLACK_BYTES) {
            unread.discardReadBytes().capacity(unread.writerIndex());
        }
        return unread.capacity();
    }

    Allowance allowance() {
        return buffers.allowance();
    }

    TlsLayer secure(SSLEngine engine) {
        tls = new TlsLayer(engine, connection, this, decoder);
        return tls;
    }

    /** From now on the connection is this request's. Says whether its allowance has room for that. */
    boolean nextRequest(Allowance allowance) {
        if (tls != null) {
            tls.nextRequest();
        }
        boolean wasFree = buffers.isEmpty();
        buffers.moveTo(allowance);
        return wasFree || buffers.resize(heldBytes(), Allowance.Need.UNSENT);
    }

    /** One that is counted may wait for a request only while nothing else is short of room. */
    boolean mayIdle() {
        boolean counted = !buffers.isEmpty();
        for (int i = 0; i < certificates.size(); i++) {
            counted |= certificates.get(i).isCountedForOne();
        }
        return !counted || allowance().hasSpare();
    }

    void holdCertificates(List<X509Certificate> chain) {
        for (X509Certificate certificate : chain) {
            if (closed || certificates.stream().anyMatch(held -> isSame(held.certificate, certificate))) {
                continue;
            }
            certificateBytes += CertificateCost.bytes(certificate);
            if (certificateBytes > CertificateCost.MOST_CHAIN_BYTES) {
                connection.exceeded(Excess.TLS);
                return;
            }
            HeldCertificates.Held held = allCertificates.hold(certificate, certificates.isEmpty(), allowance());
            if (held == null) {
                connection.exceeded(Excess.MEMORY);
                return;
            }
            certificates.add(held);
        }
        settle();
    }

    void settle() {
        if (closed) {
            return;
        }
        long held = heldBytes();
        if (tls != null && (tls.isOverrun() || held > MOST_BYTES)) {
            connection.exceeded(Excess.TLS);
        } else if (buffers.resize(held, connection.need())) {
            connection.settled();
        } else {
            connection.exceeded(Excess.MEMORY);
        }
    }

    /** At once, so that the next connection of the same round finds the room. */
    void release() {
        closed = true;
        // A closed connection can stay among the idle ones for a while.
        tls = null;
        buffers.release();
        certificates.forEach(HeldCertificates.Held::release);
        certificates.clear();
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        context.fireChannelReadComplete();
        settle();
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        release();
    }

    private long heldBytes() {
        return connection.lineBytes() + (tls == null ? 0 : tls.heldBytes());
    }

    @SuppressWarnings("ReferenceEquality") // An equal one would take memory of its own.
    private static boolean isSame(X509Certificate one, X509Certificate other) {
        return one == other;
    }
}

package dev.postrider.wire.egress;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SOCKS5 (RFC 1928), with a user name and password if asked for (RFC 1929). */
final class SocksTunnel extends Tunnel {
    static final int MAX_CREDENTIAL_BYTES = 255;

    private static final byte VERSION = 5;
    private static final byte NO_LOGIN = 0;
    private static final byte PASSWORD_LOGIN = 2;
    private static final byte LOGIN_VERSION = 1;
    private static final byte CONNECT = 1;
    private static final byte IPV4 = 1;
    private static final byte NAME = 3;
    private static final byte IPV6 = 4;
    private static final int NETWORK_UNREACHABLE = 3;
    private static final int TTL_EXPIRED = 6;

    private enum Awaited {
        METHOD,
        LOGIN,
        CONNECTION
    }

    private final @Nullable InetSocketAddress destination;
    private final @Nullable UrlCredentials credentials;
    private Awaited awaited = Awaited.METHOD;

    /** Without a destination, it succeeds as soon as it is logged in. */
    SocksTunnel(@Nullable InetSocketAddress destination, @Nullable UrlCredentials credentials) {
        this.destination = destination;
        this.credentials = credentials;
    }

    @Override
    ByteBuf greeting() {
        byte[] methods = credentials == null ? new byte[] {NO_LOGIN} : new byte[] {NO_LOGIN, PASSWORD_LOGIN};
        return counted(Unpooled.buffer().writeByte(VERSION), methods);
    }

    /** Each of the proxy's messages starts with a version and a code. */
    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws IOException {
        if (in.readableBytes() < 2) {
            return;
        }
        if (awaited != Awaited.LOGIN && in.getByte(in.readerIndex()) != VERSION) {
            throw new IOException("The proxy did not answer in SOCKS5");
        }
        int code = in.getUnsignedByte(in.readerIndex() + 1);
        if (awaited == Awaited.CONNECTION) {
            readConnection(context, in, code);
            return;
        }
        in.skipBytes(2);
        if (code == 0) {
            awaited = Awaited.CONNECTION;
            if (destination == null) {
                succeed(context, in);
            } else {
                write(context, connectRequest(destination.getAddress(), destination.getPort()));
            }
        } else if (awaited == Awaited.METHOD && code == PASSWORD_LOGIN && credentials != null) {
            awaited = Awaited.LOGIN;
            ByteBuf login = counted(Unpooled.buffer().writeByte(LOGIN_VERSION), credentials.user());
            write(context, counted(login, credentials.password()));
        } else {
            throw new Refused("login refused", Ground.LOGIN);
        }
    }

    private static ByteBuf connectRequest(InetAddress address, int port) {
        return Unpooled.buffer()
                .writeBytes(new byte[] {VERSION, CONNECT, 0, address instanceof Inet4Address ? IPV4 : IPV6})
                .writeBytes(address.getAddress())
                .writeShort(port);
    }

    /** The reply is four bytes, the proxy's own address and a port. */
    private void readConnection(ChannelHandlerContext context, ByteBuf in, int code) throws Refused {
        if (code != 0) {
            throw new Refused(
                    "reply " + code,
                    code >= NETWORK_UNREACHABLE && code <= TTL_EXPIRED ? Ground.RECEIVER : Ground.OTHER);
        }
        if (in.readableBytes() < 5) {
            return;
        }
        int addressBytes = switch (in.getByte(in.readerIndex() + 3)) {
            case NAME -> 1 + in.getUnsignedByte(in.readerIndex() + 4);
            case IPV6 -> 16;
            default -> 4;
        };
        if (in.readableBytes() >= 4 + addressBytes + 2) {
            succeed(context, in);
        }
    }

    private static ByteBuf counted(ByteBuf message, byte[] field) {
        return message.writeByte(field.length).writeBytes(field);
    }
}

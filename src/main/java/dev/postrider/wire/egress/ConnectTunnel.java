package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** HTTP CONNECT. */
final class ConnectTunnel extends Tunnel {
    private static final int MOST_HEAD_BYTES = 32_768;
    private static final Pattern STATUS = Pattern.compile("HTTP/1\\.[01] ([0-9]{3})");

    private final String request;

    /** @param destination a host and a port */
    ConnectTunnel(String destination, @Nullable UrlCredentials credentials) {
        request = "CONNECT " + destination + " HTTP/1.1\r\nHost: " + destination + "\r\n"
                + (credentials == null ? "" : "Proxy-Authorization: " + credentials.basic() + "\r\n") + "\r\n";
    }

    @Override
    ByteBuf greeting() {
        return Unpooled.copiedBuffer(request, US_ASCII);
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws IOException {
        String head = in.toString(US_ASCII);
        boolean complete = head.contains("\n\r\n") || head.contains("\n\n");
        if (!complete && head.length() <= MOST_HEAD_BYTES) {
            return;
        }
        Matcher statusLine = STATUS.matcher(head);
        if (!complete || !statusLine.lookingAt()) {
            throw new IOException("The proxy did not answer in HTTP");
        }
        int status = Integer.parseInt(statusLine.group(1));
        if (status / 100 != 2) {
            throw new Refused("status " + status, groundOf(status));
        }
        succeed(context, in);
    }

    private static Ground groundOf(int status) {
        return switch (status) {
            // Tinyproxy answers 401 to a wrong password.
            case 401, 407 -> Ground.LOGIN;
            case 502, 503, 504 -> Ground.RECEIVER;
            default -> Ground.OTHER;
        };
    }
}

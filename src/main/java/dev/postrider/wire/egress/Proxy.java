package dev.postrider.wire.egress;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Locale;
import java.util.Objects;

/**
 * The operator's egress proxy.
 *
 * @param location its host and credentials, which are written as in any other URL
 */
record Proxy(boolean socks, Target location, int port) {
    private static final int DEFAULT_SOCKS_PORT = 1080;

    static Proxy of(URI uri) {
        String scheme = Objects.requireNonNullElse(uri.getScheme(), "").toLowerCase(Locale.ROOT);
        String authority = uri.getRawAuthority();
        boolean socks = scheme.equals("socks5");
        if (authority == null || !(socks || scheme.equals("http"))) {
            throw new IllegalArgumentException(
                    "The proxy must be http://host:port or socks5://host:port, with user:password@ if it needs them");
        }
        Target location = Target.parse("http://" + authority);
        UrlCredentials login = location.credentials();
        if (socks
                && login != null
                && Math.max(login.user().length, login.password().length) > SocksTunnel.MAX_CREDENTIAL_BYTES) {
            throw new IllegalArgumentException("A SOCKS5 user name or password must be at most 255 bytes long");
        }
        return new Proxy(
                socks, location, socks && !authority.matches(".*:[0-9]+") ? DEFAULT_SOCKS_PORT : location.port());
    }

    Tunnel tunnelTo(InetAddress address, int receiverPort) {
        return socks
                ? new SocksTunnel(new InetSocketAddress(address, receiverPort), location.credentials())
                : new ConnectTunnel(
                        NetUtil.toSocketAddressString(NetUtil.toAddressString(address), receiverPort),
                        location.credentials());
    }

    /** HTTP has no login without a destination, so it is given one that leads nowhere. */
    Tunnel loginOnly(String nowhere) {
        return socks
                ? new SocksTunnel(null, location.credentials())
                : new ConnectTunnel(nowhere, location.credentials());
    }
}

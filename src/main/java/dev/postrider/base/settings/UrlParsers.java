package dev.postrider.base.settings;

import dev.postrider.base.text.Unseen;
import inet.ipaddr.HostName;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Set;

/** The forms that hosts and URLs take. Each parser throws {@link Malformed} for anything else. */
final class UrlParsers {
    private static final Set<String> WEB = Set.of("http", "https");

    private UrlParsers() {}

    /** A name or an address; IPv6 comes back without brackets. */
    static String host(String text) {
        String fault = "must be an IP address or a host name, without a port";
        String host = text.replaceFirst("^\\[(.*)]$", "$1");
        if (!host.matches("[\\p{Alnum}.:-]+") || !new HostName(host).isValid()) {
            throw new Malformed(fault);
        }
        url("http://" + bracketed(host), WEB, fault);
        return host;
    }

    static URI local(String host, int port) {
        String reachable = host.equals("0.0.0.0") || host.equals("::") ? "127.0.0.1" : host;
        return URI.create("http://" + bracketed(reachable) + ":" + port);
    }

    static URI base(String text) {
        String fault = "must be an http:// or https:// URL without credentials, query or fragment";
        URI url = url(text.replaceFirst("/+$", ""), WEB, fault);
        // URI lets these through in a path, and every link would have them.
        if (url.getRawUserInfo() != null || !Unseen.drop(text).equals(text) || text.contains("\ufffd")) {
            throw new Malformed(fault);
        }
        return url;
    }

    static URI proxy(String text) {
        String fault =
                "must be http://[user:password@]host:port or socks5://[user:password@]host:port" + hintAtLogin(text);
        URI url = url(text.replaceFirst("/$", ""), Set.of("http", "socks5"), fault);
        if (url.getPort() == -1 || !url.getRawPath().isEmpty()) {
            throw new Malformed(fault);
        }
        return url;
    }

    static URI smtp(String text) {
        String fault = "must be smtp://[user:password@]host[:port], or the same with smtps://" + hintAtLogin(text);
        URI url = url(text.replaceFirst("/$", ""), Set.of("smtp", "smtps"), fault);
        String login = url.getRawUserInfo();
        if (!url.getRawPath().isEmpty() || (login != null && !login.matches("[^:]+:.+"))) {
            throw new Malformed(fault);
        }
        return url;
    }

    /** The origin as a browser spells it: lower case, and without the scheme's own port. */
    static String origin(String text) {
        if (text.equals("*")) {
            return text;
        }
        String fault = "must be * or an origin, such as https://app.example.com";
        URI url = url(text.toLowerCase(Locale.ROOT).replaceFirst("/$", ""), WEB, fault);
        if (url.getRawUserInfo() != null || !url.getRawPath().isEmpty()) {
            throw new Malformed(fault);
        }
        return url.toString().replaceFirst(url.getScheme().equals("https") ? ":443$" : ":80$", "");
    }

    private static URI url(String text, Set<String> schemes, String fault) {
        URI url;
        try {
            url = new URI(text);
        } catch (URISyntaxException e) {
            throw new Malformed(fault);
        }
        if (url.getHost() == null
                || url.getScheme() == null
                || !schemes.contains(url.getScheme())
                || url.getPort() == 0
                || url.getPort() > 65_535
                || url.getRawQuery() != null
                || url.getRawFragment() != null) {
            throw new Malformed(fault);
        }
        return url;
    }

    private static String hintAtLogin(String url) {
        return url.contains("@") ? ", with special characters in the user and password percent-encoded" : "";
    }

    private static String bracketed(String host) {
        return host.contains(":") ? "[" + host + "]" : host;
    }
}

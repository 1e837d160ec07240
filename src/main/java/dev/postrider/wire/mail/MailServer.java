package dev.postrider.wire.mail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import java.net.URI;
import java.net.URLDecoder;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** The operator's SMTP server. It is reached directly: neither the address guard nor the egress proxy is for it. */
public final class MailServer {
    private static final int SMTP_PORT = 25;
    private static final int SMTPS_PORT = 465;

    final String host;
    final int port;
    final boolean beginsWithTls;
    final @Nullable String user;
    final @Nullable String password;
    final String from;
    final SSLSocketFactory tls;
    final Duration patience;

    /**
     * @param url smtp:// or smtps://, with both a user and a password or neither
     * @param authorities trusted besides the Java runtime's
     * @param patience for connecting and logging in, and again for each mail
     */
    public MailServer(URI url, String from, List<X509Certificate> authorities, Duration patience) {
        this.host = url.getHost().replaceAll("[\\[\\]]", "");
        this.beginsWithTls = url.getScheme().equals("smtps");
        this.port = url.getPort() != -1 ? url.getPort() : beginsWithTls ? SMTPS_PORT : SMTP_PORT;
        String login = url.getRawUserInfo();
        this.user = login == null ? null : decoded(login.substring(0, login.indexOf(':')));
        this.password = login == null ? null : decoded(login.substring(login.indexOf(':') + 1));
        this.from = from;
        this.tls = trusting(authorities);
        this.patience = patience;
    }

    /** Blocks until it has connected, begun TLS and logged in. */
    public MailConnection connect() throws MailFailure {
        return MailConnection.open(this);
    }

    public boolean hasLogin() {
        return user != null;
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    private static String decoded(String text) {
        return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    }

    private static SSLSocketFactory trusting(List<X509Certificate> authorities) {
        try {
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init((KeyStore) null);
            if (!authorities.isEmpty()) {
                X509Certificate[] system = ((X509TrustManager) trust.getTrustManagers()[0]).getAcceptedIssuers();
                PKIXBuilderParameters anchors = new PKIXBuilderParameters(
                        Stream.concat(Stream.of(system), authorities.stream())
                                .map(authority -> new TrustAnchor(authority, null))
                                .collect(toSet()),
                        null);
                anchors.setRevocationEnabled(false);
                trust.init(new CertPathTrustManagerParameters(anchors));
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("The trusted authorities could not be loaded", e);
        }
    }
}

package dev.postrider.base.connection;

import java.io.IOException;
import java.security.cert.CertificateException;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Puts a failure to log in into one line, with what to do about it. */
final class LoginFailures {
    /** By words of the JDBC driver's or the server's message, in lower case. */
    private static final List<Map.Entry<String, String>> REMEDIES = List.of(
            Map.entry("does not support ssl", "turn on TLS at the server, or lower sslmode"),
            Map.entry("hostnameverifier", "use a host name that the certificate has, or sslmode=verify-ca"),
            Map.entry("client certificate", "give sslcert, with its intermediates, and sslkey"),
            Map.entry("no password was provided", "give the password in the URL, or in a passfile"),
            Map.entry("password is an empty string", "give the password in the URL, or in a passfile"),
            Map.entry("password authentication failed", "check the user and the password, and percent-encode them"),
            Map.entry("channel binding is required", "use TLS and a SCRAM password, or remove channel_binding"),
            Map.entry("no encryption", "add sslmode=require, or a line to pg_hba.conf"),
            Map.entry("timed out", "check the host and the firewall, or raise connect_timeout"));

    private LoginFailures() {}

    static String explain(SQLException failure) {
        // Where sslmode allows both, the try with TLS may say more than the one without.
        String other = Stream.of(failure.getSuppressed())
                .filter(SQLException.class::isInstance)
                .map(suppressed -> explain((SQLException) suppressed))
                .findFirst()
                .orElse("");
        String reason = reason(failure).replaceAll("\\s*\\R\\s*", " ");
        return other.isEmpty() || other.equals(reason) ? reason : reason + " (or, by the other sslmode: " + other + ")";
    }

    static boolean isOfTls(SQLException failure) {
        return cause(failure, SSLException.class).isPresent()
                || cause(failure, TlsFileFault.class).isPresent();
    }

    private static String reason(SQLException failure) {
        Optional<TlsFileFault> fault = cause(failure, TlsFileFault.class);
        if (fault.isPresent()) {
            return String.valueOf(fault.get().getMessage());
        }
        String message = String.valueOf(failure.getMessage()).replaceFirst("\\.$", "");
        if (cause(failure, CertificateException.class).isPresent()) {
            return message + "; sslrootcert must name the authority of a valid certificate that the server has";
        }
        // "The connection attempt failed" says nothing without its cause.
        String whole = message + (failure.getCause() instanceof IOException cause ? " (" + cause + ")" : "");
        return REMEDIES.stream()
                .filter(remedy -> whole.toLowerCase(Locale.ROOT).contains(remedy.getKey()))
                .findFirst()
                .map(remedy -> whole + "; " + remedy.getValue())
                .orElse(whole);
    }

    private static <T> Optional<T> cause(Throwable failure, Class<T> type) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }
}

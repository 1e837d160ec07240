package dev.postrider.base.connection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import org.postgresql.Driver;
import org.postgresql.PGProperty;
import org.postgresql.jdbc.SslMode;

/** Logs in at one address, through the JDBC driver. */
final class ServerLogin {
    private final Properties options = new Properties();
    private final DatabaseHost host;
    private final String url;

    ServerLogin(Properties all, DatabaseHost host, InetAddress address) {
        this.host = host;
        options.putAll(all);
        options.remove(PGProperty.TARGET_SERVER_TYPE.getName());
        String database = options.getProperty(PGProperty.PG_DBNAME.getName());
        url = "jdbc:postgresql://" + host + "/" + URLEncoder.encode(database, UTF_8);
        options.putIfAbsent(PGProperty.SOCKET_FACTORY.getName(), DatabaseSockets.class.getName());
        options.setProperty(OwnOption.HOSTADDR.key(), address.getHostAddress());
        options.setProperty(PGProperty.PG_PORT.getName(), host.port());
        OwnOption.PASSFILE
                .in(options)
                .flatMap(file -> Passfile.find(file, host, database, options.getProperty("user")))
                .ifPresent(password -> options.putIfAbsent("password", password));
    }

    Connection open() throws SQLException {
        Connection connection = withTlsIfPossible();
        // Behind a pooler this would reach other clients and not us. Sql and UntimedSource say it in each transaction.
        if (OwnOption.POOLER.in(options).isEmpty()) {
            try (Statement statement = connection.createStatement()) {
                statement.execute("set default_transaction_isolation = 'read committed'");
            } catch (SQLException e) {
                connection.close();
                throw e;
            }
        }
        return connection;
    }

    /** With sslmode=prefer, libpq does without TLS when the handshake fails. We do not with sslrootcert=system. */
    private Connection withTlsIfPossible() throws SQLException {
        try {
            return logIn();
        } catch (SQLException e) {
            if (!DatabaseTls.class.getName().equals(PGProperty.SSL_FACTORY.getOrDefault(options))
                    || SslMode.of(options) != SslMode.PREFER
                    || "system".equals(PGProperty.SSL_ROOT_CERT.getOrDefault(options))
                    || !LoginFailures.isOfTls(e)) {
                throw e;
            }
            PGProperty.SSL_MODE.set(options, SslMode.DISABLE.value);
            try {
                Connection connection = logIn();
                TlsFallback.report(connection, host, e);
                return connection;
            } catch (SQLException plain) {
                plain.addSuppressed(e);
                throw plain;
            }
        }
    }

    private Connection logIn() throws SQLException {
        return RequiredAuth.around(options, () -> requireNonNull(new Driver().connect(url, options)));
    }
}

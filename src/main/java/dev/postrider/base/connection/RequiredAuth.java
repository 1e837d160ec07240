package dev.postrider.base.connection;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGProperty;
import org.postgresql.plugin.AuthenticationPlugin;
import org.postgresql.plugin.AuthenticationRequestType;
import org.postgresql.util.PSQLException;
import org.postgresql.util.PSQLState;

/** libpq's require_auth: the password goes only to a server that asks for it in an allowed way. */
public final class RequiredAuth implements AuthenticationPlugin {
    interface Login {
        Connection open() throws SQLException;
    }

    /** The JDBC driver makes the plugin itself, on a thread that it starts for the login. */
    private static final InheritableThreadLocal<AtomicBoolean> ASKED = new InheritableThreadLocal<>();

    private final Properties options;

    public RequiredAuth(Properties options) {
        this.options = options;
    }

    static Connection around(Properties options, Login login) throws SQLException {
        if (OwnOption.REQUIRE_AUTH.in(options).isEmpty()) {
            return login.open();
        }
        PGProperty.AUTHENTICATION_PLUGIN_CLASS_NAME.set(options, RequiredAuth.class.getName());
        AtomicBoolean asked = new AtomicBoolean();
        ASKED.set(asked);
        try {
            Connection connection = login.open();
            if (!asked.get() && !allows(options, "none")) {
                connection.close();
                throw refusal("none");
            }
            return connection;
        } finally {
            ASKED.remove();
        }
    }

    @Override
    public char @Nullable [] getPassword(AuthenticationRequestType type) throws PSQLException {
        String method = switch (type) {
            case CLEARTEXT_PASSWORD -> "password";
            case MD5_PASSWORD -> "md5";
            case GSS -> "gss";
            case SASL -> "scram-sha-256";
        };
        if (!allows(options, method)) {
            throw refusal(method);
        }
        ASKED.get().set(true);
        String password = PGProperty.PASSWORD.getOrDefault(options);
        return password == null ? null : password.toCharArray();
    }

    private static boolean allows(Properties options, String method) {
        String rule = OwnOption.REQUIRE_AUTH.in(options).orElseThrow();
        return rule.startsWith("!")
                != List.of(rule.replace("!", "").split(",", -1)).contains(method);
    }

    private static PSQLException refusal(String method) {
        return new PSQLException(
                "the server's way to log in is " + method + "; change that in pg_hba.conf, or allow it in require_auth",
                PSQLState.CONNECTION_REJECTED);
    }
}

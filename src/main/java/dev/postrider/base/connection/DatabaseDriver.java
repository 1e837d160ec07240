package dev.postrider.base.connection;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;

/** Every connection to the database is opened through this: the pool's, and those of {@link DatabaseSource}. */
public final class DatabaseDriver extends Driver {
    static final String CANNOT_CONNECT = "08001";

    @Override
    public Connection connect(String url, @Nullable Properties given) throws SQLException {
        Properties options = parseURL(url, given);
        if (options == null) {
            throw unreadableUrl();
        }
        if (OwnOption.PASSFILE.in(options).isPresent() && (given == null || !given.containsKey("password"))) {
            // It is from the default file, which the URL's replaces.
            options.remove("password");
        }
        return new ServerSearch(options).connect();
    }

    static SQLException unreadableUrl() {
        return refusal("The JDBC driver cannot read the URL; check its hosts and ports, and that its service exists");
    }

    static SQLException refusal(String reason) {
        return new SQLException(reason, CANNOT_CONNECT);
    }
}

package dev.postrider.base.connection;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.postgresql.ds.PGSimpleDataSource;

/** Connections outside the pool. Its setters override the URL. */
public class DatabaseSource extends PGSimpleDataSource {
    private static final long serialVersionUID = 1;

    /** The superclass drops the options that the JDBC driver does not know. */
    private final Properties own = new Properties();

    private final boolean readable;

    public DatabaseSource(String jdbcUrl) {
        Properties options = Driver.parseURL(jdbcUrl, null);
        readable = options != null;
        if (options != null) {
            super.setUrl(jdbcUrl);
            for (OwnOption option : OwnOption.values()) {
                option.in(options).ifPresent(value -> own.setProperty(option.key(), value));
            }
        }
    }

    @Override
    public Connection getConnection(@Nullable String user, @Nullable String password) throws SQLException {
        if (!readable) {
            throw DatabaseDriver.unreadableUrl();
        }
        Properties options = new Properties();
        options.putAll(own);
        options.setProperty("user", requireNonNull(user));
        if (password != null) {
            options.setProperty("password", password);
        }
        return new DatabaseDriver().connect(getUrl(), options);
    }

    boolean isBehindPooler() {
        return OwnOption.POOLER.in(own).isPresent();
    }
}

package dev.postrider.base.settings;

import dev.postrider.base.connection.DatabaseSource;
import dev.postrider.base.connection.OwnOption;
import dev.postrider.base.connection.UntimedSource;
import java.time.Duration;
import java.util.List;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * How to reach PostgreSQL.
 *
 * @param jdbcUrl carries the driver's timeouts and options, but not the user or password
 * @param password empty when the URL has none
 * @param pooler whether consecutive transactions may run on different server connections
 */
public record Database(
        String jdbcUrl, String user, String password, int poolSize, boolean pooler, List<UrlWarning> warnings) {
    /** The schema that holds every table, Flyway's history included. */
    public static final String SCHEMA = "postrider";

    /** The same database, but only through a server that takes writes. */
    public Database onPrimary() {
        return new Database(
                jdbcUrl + "&" + OwnOption.WRITABLE.key() + "=true", user, password, poolSize, pooler, warnings);
    }

    /** Connections outside the pool, for start-up checks and tools. They go to a read-only server if there is no other. */
    public PGSimpleDataSource unpooled() {
        return loggingIn(new DatabaseSource(jdbcUrl));
    }

    /** Unpooled connections that wait as long as a statement takes. */
    public DataSource withoutSocketTimeout() {
        PGSimpleDataSource source = unpooled();
        source.setSocketTimeout(0);
        return source;
    }

    /** The same, and free of the server's time limits too, as migrations and backups need. */
    public DataSource untimed() {
        return loggingIn(new UntimedSource(jdbcUrl));
    }

    /** A little less than the driver waits for an answer, or zero if that has no limit. */
    public Duration statementTimeout() {
        return Duration.ofMillis(unpooled().getSocketTimeout() * 900L);
    }

    /** Hosts and database name, safe to print. */
    public String location() {
        return jdbcUrl.substring(jdbcUrl.indexOf("//") + 2).replaceFirst("\\?.*", "");
    }

    @Override
    public String toString() {
        return user + "@" + location();
    }

    private PGSimpleDataSource loggingIn(PGSimpleDataSource source) {
        source.setUser(user);
        source.setPassword(password.isEmpty() ? null : password);
        // A JVM's first login loads the driver and its cryptography, which is slow on a busy machine.
        source.setLoginTimeout(Math.max(source.getLoginTimeout(), 10));
        return source;
    }
}

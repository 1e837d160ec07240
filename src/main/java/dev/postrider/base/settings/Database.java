package dev.postrider.base.settings;

import java.time.Duration;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * How to reach PostgreSQL.
 *
 * @param jdbcUrl carries the driver's timeouts and options, but not the user or password
 * @param password empty when the URL has none
 * @param pooler whether consecutive transactions may run on different server connections
 */
public record Database(String jdbcUrl, String user, String password, int poolSize, boolean pooler) {
    /** The schema that holds every table, Flyway's history included. */
    public static final String SCHEMA = "postrider";

    /** Connections outside the pool, for start-up checks and tools. */
    public PGSimpleDataSource unpooled() {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(jdbcUrl);
        source.setUser(user);
        source.setPassword(password.isEmpty() ? null : password);
        // A JVM's first login loads the driver and its cryptography, which is slow on a busy machine.
        source.setLoginTimeout(Math.max(source.getLoginTimeout(), 10));
        return source;
    }

    /** Unpooled connections that wait as long as a statement takes, as migrations need. */
    public DataSource withoutSocketTimeout() {
        PGSimpleDataSource source = unpooled();
        source.setSocketTimeout(0);
        return source;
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
}

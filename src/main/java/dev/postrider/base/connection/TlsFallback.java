package dev.postrider.base.connection;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.postgresql.jdbc.PgConnection;

/** The warning on a connection that is plain because TLS failed under sslmode=prefer. */
public final class TlsFallback extends SQLWarning {
    public static final String REMEDY = "Mend that, and add sslmode=require so that it cannot happen again.";

    private static final long serialVersionUID = 1;
    private static final Logger LOG = Logger.getLogger(TlsFallback.class);
    private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

    private TlsFallback(String problem) {
        super(problem);
    }

    /** Logs each server's cause once, and not for each connection. */
    static void report(Connection plain, DatabaseHost host, SQLException failure) throws SQLException {
        String problem = "The connection to the database at %s is not encrypted, because TLS failed: %s."
                .formatted(host, LoginFailures.explain(failure));
        plain.unwrap(PgConnection.class).addWarning(new TlsFallback(problem));
        if (LOGGED.add(problem)) {
            LOG.warnf("%s %s", problem, REMEDY);
        }
    }

    public static Optional<TlsFallback> of(Connection connection) throws SQLException {
        return Stream.iterate(connection.getWarnings(), Objects::nonNull, SQLWarning::getNextWarning)
                .filter(TlsFallback.class::isInstance)
                .map(TlsFallback.class::cast)
                .findFirst();
    }

    public String problem() {
        return String.valueOf(getMessage());
    }
}

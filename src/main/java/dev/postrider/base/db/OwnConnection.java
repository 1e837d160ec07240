package dev.postrider.base.db;

import dev.postrider.base.connection.ServerState;
import dev.postrider.base.settings.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A connection outside the pool, for one thread that must never wait for others. It is opened again after a failure. */
public final class OwnConnection implements AutoCloseable {
    /** After a longer pause the server may be gone without a word, and a statement would wait for its whole timeout. */
    private static final Duration TRUSTED_FOR = Duration.ofSeconds(4);

    private final DataSource source;
    private final boolean pooler;
    private @Nullable Connection connection;
    private long usedAt;

    public OwnConnection(Database database) {
        this.source = database.onPrimary().unpooled();
        this.pooler = database.pooler();
    }

    /** Each statement commits by itself. */
    public void use(Consumer<Sql> work) {
        try {
            if (connection == null
                    || (System.nanoTime() - usedAt > TRUSTED_FOR.toNanos()
                            && !ServerState.takesWrites(connection, 1))) {
                connection = source.getConnection();
            }
            work.accept(new Sql(source, connection, pooler, 0));
            usedAt = System.nanoTime();
        } catch (SQLException e) {
            throw new DatabaseException(e);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public void close() {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            Logger.getLogger(OwnConnection.class).debugf("Could not close a connection: %s", e.getMessage());
        }
        connection = null;
    }
}

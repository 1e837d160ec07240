package dev.postrider.base.db;

import dev.postrider.base.settings.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A connection outside the pool, for one thread that must never wait for others. It is opened again after a failure. */
public final class OwnConnection implements AutoCloseable {
    private final DataSource source;
    private @Nullable Connection connection;

    public OwnConnection(Database database) {
        this.source = database.unpooled();
    }

    /** Each statement commits by itself. */
    public void use(Consumer<Sql> work) {
        try {
            if (connection == null) {
                connection = source.getConnection();
            }
            work.accept(new Sql(source, connection, 0));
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

package dev.postrider.cli.doctor;

import static java.util.Objects.requireNonNull;

import dev.postrider.base.settings.Database;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/** The one connection that the checks share. Each query is brief, and is rolled back. */
final class DatabaseSession implements AutoCloseable {
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Database database;
    private volatile @Nullable Connection connection;

    DatabaseSession(Database database) {
        this.database = database;
    }

    /** @param mayHavePrimary false if one has just been looked for in vain */
    void open(boolean mayHavePrimary) throws SQLException {
        Connection opened;
        try {
            opened = mayHavePrimary ? database.onPrimary().unpooled().getConnection() : toAnyServer();
        } catch (SQLException e) {
            if (!mayHavePrimary) {
                throw e;
            }
            opened = toAnyServer();
        }
        opened.setAutoCommit(false);
        connection = opened;
    }

    /** A standby is better than no connection, since it can be told for what it is. */
    private Connection toAnyServer() throws SQLException {
        PGSimpleDataSource source = database.unpooled();
        source.setTargetServerType("preferPrimary");
        return source.getConnection();
    }

    /** A check that needs the connection. */
    Check check(String name, Callable<List<Finding>> findings) {
        return new Check(name, () -> {
            try {
                return connection == null ? List.of(Finding.skipped("It needs the database.")) : findings.call();
            } catch (SQLException e) {
                return List.of(
                        Finding.failed(
                                "The database did not answer the check: " + e.getMessage(),
                                "Connect as the role that owns the schema postrider, and look in pg_locks for a session that blocks others."));
            }
        });
    }

    <T> T one(String query, RowReader<T> reader) throws SQLException {
        return list(query, reader).get(0);
    }

    <T> List<T> list(String query, RowReader<T> reader) throws SQLException {
        Connection open = requireNonNull(connection);
        try (Statement statement = open.createStatement()) {
            statement.execute("set local statement_timeout = '3s'");
            try (ResultSet row = statement.executeQuery(query)) {
                List<T> rows = new ArrayList<>();
                while (row.next()) {
                    rows.add(reader.read(row));
                }
                return rows;
            }
        } finally {
            open.rollback();
        }
    }

    /** Does not wait for a query that hangs. */
    @Override
    public void close() {
        Connection open = connection;
        if (open != null) {
            try {
                open.abort(Runnable::run);
            } catch (SQLException e) {
                // The findings stand, and the process is about to end.
            }
        }
    }
}

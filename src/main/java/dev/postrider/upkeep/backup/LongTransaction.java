package dev.postrider.upkeep.backup;

import dev.postrider.base.settings.Database;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.postgresql.PGConnection;

/** One transaction that may take as long as it needs. Closing it rolls back what was not committed. */
final class LongTransaction implements AutoCloseable {
    interface Mapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    private final Connection connection;

    LongTransaction(Database database) throws SQLException {
        connection = database.untimed().getConnection();
        connection.setAutoCommit(false);
        execute("set transaction isolation level repeatable read");
    }

    PGConnection postgres() throws SQLException {
        return connection.unwrap(PGConnection.class);
    }

    /** Empty if nothing has been migrated. */
    Optional<String> schemaVersion() throws SQLException {
        if (!anyRow("select where to_regclass('postrider.flyway_schema_history') is not null")) {
            return Optional.empty();
        }
        return list("""
                select version from postrider.flyway_schema_history where success and version is not null
                order by installed_rank desc limit 1""", row -> row.getString(1)).stream().findFirst();
    }

    boolean anyRow(String query) throws SQLException {
        return !list(query, row -> true).isEmpty();
    }

    <T> List<T> list(String query, Mapper<T> mapper) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            List<T> rows = new ArrayList<>();
            while (row.next()) {
                rows.add(mapper.map(row));
            }
            return rows;
        }
    }

    void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    void commit() throws SQLException {
        connection.commit();
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}

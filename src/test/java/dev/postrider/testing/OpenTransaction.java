package dev.postrider.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.Settings;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** A transaction outside the server's pool that keeps its locks until it is closed, which rolls it back. */
public final class OpenTransaction implements AutoCloseable {
    private final Connection connection;

    public OpenTransaction(Settings settings, String statement) throws SQLException {
        connection = settings.database().unpooled().getConnection();
        connection.setAutoCommit(false);
        try (Statement first = connection.createStatement()) {
            first.execute(statement);
        }
    }

    /** Holds the row of an endpoint, which goes by its API path. */
    public static OpenTransaction lockingEndpoint(Settings settings, String endpoint) throws SQLException {
        return new OpenTransaction(
                settings,
                "select from postrider.endpoint where id = '%s' for update".formatted(TestTenant.idOf(endpoint)));
    }

    /** Returns once another transaction waits for this one. */
    public void awaitWaiter() {
        Eventually.holds(() -> {
            try (Statement statement = connection.createStatement();
                    ResultSet waiters = statement.executeQuery(
                            "select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))")) {
                assertThat(waiters.next()).isTrue();
            }
        });
    }

    /** The first column of each row. */
    public List<String> texts(String query) throws SQLException {
        List<String> texts = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                texts.add(rows.getString(1));
            }
        }
        return texts;
    }

    public void commit() throws SQLException {
        connection.commit();
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}

package dev.postrider.base.connection;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;

/**
 * Connections for work that may take hours, free of the time limits that the server, the database or the role sets.
 * Each transaction lifts them for itself, as read committed, when its first statement is made. Flyway begins its own
 * transactions, and a pooler would leave a session's settings to other clients.
 */
public final class UntimedSource extends DatabaseSource {
    private static final long serialVersionUID = 1;
    private static final int FIRST_WITH_TRANSACTION_TIMEOUT = 17;

    public UntimedSource(String jdbcUrl) {
        super(jdbcUrl);
        setSocketTimeout(0);
    }

    @Override
    public Connection getConnection(@Nullable String user, @Nullable String password) throws SQLException {
        BaseConnection connection = super.getConnection(user, password).unwrap(BaseConnection.class);
        if (!isBehindPooler()) {
            try {
                execute(connection, lifting(connection, "set"));
            } catch (SQLException e) {
                connection.close();
                throw e;
            }
        }
        return (Connection) Proxy.newProxyInstance(
                UntimedSource.class.getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, arguments) -> {
                    if (Statement.class.isAssignableFrom(method.getReturnType())
                            && !connection.getAutoCommit()
                            && connection.getTransactionState() == TransactionState.IDLE) {
                        execute(
                                connection,
                                "set transaction isolation level read committed;" + lifting(connection, "set local"));
                    }
                    try {
                        return method.invoke(connection, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getTargetException();
                    }
                });
    }

    /** No query among them, so that the transaction has no snapshot yet, and can still choose its isolation. */
    private static String lifting(Connection connection, String set) throws SQLException {
        List<String> limits = new ArrayList<>(List.of(
                "statement_timeout", "lock_timeout", "idle_in_transaction_session_timeout", "idle_session_timeout"));
        if (connection.getMetaData().getDatabaseMajorVersion() >= FIRST_WITH_TRANSACTION_TIMEOUT) {
            limits.add("transaction_timeout");
        }
        limits.replaceAll(limit -> set + " " + limit + " = 0");
        return String.join(";", limits);
    }

    private static void execute(Connection connection, String statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(statements);
        }
    }
}

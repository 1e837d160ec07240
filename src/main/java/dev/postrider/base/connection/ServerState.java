package dev.postrider.base.connection;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jboss.logging.Logger;

/** Whether the server behind a connection takes writes. */
public enum ServerState {
    WRITABLE,
    /** A primary with default_transaction_read_only on, as after a switchover or when its disk is nearly full. */
    READ_ONLY,
    STANDBY;

    private static final Logger LOG = Logger.getLogger(ServerState.class);

    /** If not, the connection is closed. */
    public static boolean takesWrites(Connection connection, int seconds) {
        try {
            if (of(connection, seconds) == WRITABLE) {
                return true;
            }
        } catch (SQLException e) {
            LOG.debugf("A connection has failed: %s", e.getMessage());
        }
        discard(connection);
        return false;
    }

    /** Waits no longer than so many seconds for the answer, or without a limit of its own for 0. */
    static ServerState of(Connection connection, int seconds) throws SQLException {
        int usual = connection.getNetworkTimeout();
        connection.setNetworkTimeout(
                Runnable::run, seconds == 0 ? usual : (int) Math.min(seconds * 1000L, Integer.MAX_VALUE));
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(
                        "select pg_is_in_recovery(), current_setting('transaction_read_only') = 'on'")) {
            row.next();
            connection.setNetworkTimeout(Runnable::run, usual);
            if (row.getBoolean(1)) {
                return STANDBY;
            }
            return row.getBoolean(2) ? READ_ONLY : WRITABLE;
        }
    }

    /**
     * Closes a connection to the wrong server. A pooler would hand its own connection to that server out again and
     * again, but drops one that a client leaves in the middle of a transaction.
     */
    static void discard(Connection connection) {
        try (connection;
                Statement statement = connection.createStatement()) {
            statement.execute("begin");
        } catch (SQLException e) {
            LOG.debugf("A discarded connection had failed: %s", e.getMessage());
        }
    }
}

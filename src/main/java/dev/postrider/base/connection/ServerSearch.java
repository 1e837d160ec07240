package dev.postrider.base.connection;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGProperty;

/**
 * Tries each address of each host until it has the right kind of server. The JDBC driver would try only a name's first
 * address, and lets one silent host use up the time of all.
 */
final class ServerSearch {
    private record Found(DatabaseHost host, InetAddress address) {}

    /** By the list of hosts. It is tried first, so that a dead host before it does not delay every connection. */
    private static final Map<Set<DatabaseHost>, Found> LAST_WRITABLE = new ConcurrentHashMap<>();

    private final Properties options;
    private final ServerChoice choice;
    private final int seconds;
    private final Set<String> reasons = new LinkedHashSet<>();
    private @Nullable String sqlState = DatabaseDriver.CANNOT_CONNECT;
    private @Nullable Connection secondBest;

    ServerSearch(Properties options) throws SQLException {
        this.options = options;
        this.choice = ServerChoice.of(options);
        this.seconds = PGProperty.LOGIN_TIMEOUT.getInt(options);
    }

    Connection connect() throws SQLException {
        List<DatabaseHost> hosts = DatabaseHost.listedIn(options);
        Set<DatabaseHost> key = Set.copyOf(hosts);
        boolean writes = OwnOption.WRITABLE.in(options).isPresent();
        Found last = writes ? LAST_WRITABLE.get(key) : null;
        if (last != null) {
            moveToFront(hosts, last.host());
        }
        for (DatabaseHost host : hosts) {
            List<InetAddress> addresses = addressesOf(host);
            if (last != null) {
                moveToFront(addresses, last.address());
            }
            for (InetAddress address : addresses) {
                Connection connection = tryOne(new ServerLogin(options, host, address), host);
                if (connection != null) {
                    if (writes) {
                        LAST_WRITABLE.put(key, new Found(host, address));
                    }
                    if (secondBest != null) {
                        ServerState.discard(secondBest);
                    }
                    return connection;
                }
            }
        }
        if (secondBest != null) {
            return secondBest;
        }
        throw new SQLException(String.join(". ", reasons), sqlState);
    }

    private List<InetAddress> addressesOf(DatabaseHost host) {
        try {
            return new ArrayList<>(host.resolve(seconds));
        } catch (UnknownHostException e) {
            reasons.add(host + ": " + e.getMessage());
            return new ArrayList<>();
        }
    }

    /** A connection, if the server is a wanted one. */
    private @Nullable Connection tryOne(ServerLogin login, DatabaseHost host) {
        Connection connection = null;
        try {
            connection = login.open();
            ServerState state = ServerState.of(connection, seconds);
            if (choice.wanted().contains(state)) {
                return connection;
            }
            if (secondBest == null && choice.tolerated().contains(state)) {
                secondBest = connection;
                return null;
            }
            reasons.add(host + ": " + choice.whyNot(state));
        } catch (SQLException e) {
            sqlState = e.getSQLState();
            reasons.add(host + ": " + LoginFailures.explain(e));
        }
        if (connection != null) {
            ServerState.discard(connection);
        }
        return null;
    }

    private static <T> void moveToFront(List<T> list, T element) {
        if (list.remove(element)) {
            list.add(0, element);
        }
    }
}

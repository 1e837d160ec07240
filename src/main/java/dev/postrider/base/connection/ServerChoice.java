package dev.postrider.base.connection;

import static dev.postrider.base.connection.ServerState.READ_ONLY;
import static dev.postrider.base.connection.ServerState.STANDBY;
import static dev.postrider.base.connection.ServerState.WRITABLE;

import java.sql.SQLException;
import java.util.Properties;
import java.util.Set;
import org.postgresql.PGProperty;

/** The servers that end the search, and those that will do if there is none of them. */
record ServerChoice(Set<ServerState> wanted, Set<ServerState> tolerated, String remedy) {
    private static final Set<ServerState> ALL = Set.of(ServerState.values());

    static ServerChoice of(Properties options) throws SQLException {
        String target = OwnOption.TARGET_SESSION_ATTRS
                .in(options)
                .orElseGet(() -> options.getProperty(PGProperty.TARGET_SERVER_TYPE.getName(), "any"));
        String remedy = "name another server, or change target_session_attrs";
        ServerChoice choice = switch (target) {
            case "any", "preferPrimary" -> new ServerChoice(Set.of(WRITABLE), ALL, remedy);
            case "read-write", "master" -> new ServerChoice(Set.of(WRITABLE), Set.of(), remedy);
            case "primary" -> new ServerChoice(Set.of(WRITABLE), Set.of(WRITABLE, READ_ONLY), remedy);
            case "read-only", "secondary", "slave" -> new ServerChoice(Set.of(READ_ONLY, STANDBY), Set.of(), remedy);
            case "standby" -> new ServerChoice(Set.of(STANDBY), Set.of(), remedy);
            case "prefer-standby", "preferSecondary", "preferSlave" -> new ServerChoice(Set.of(STANDBY), ALL, remedy);
            default -> throw DatabaseDriver.refusal("targetServerType is unknown; give primary, secondary or any");
        };
        if (OwnOption.WRITABLE.in(options).isEmpty()) {
            return choice;
        }
        if (!choice.wanted.contains(WRITABLE) && !choice.tolerated.contains(WRITABLE)) {
            throw DatabaseDriver.refusal("this command writes, so remove target_session_attrs or targetServerType");
        }
        return new ServerChoice(Set.of(WRITABLE), Set.of(), "name the primary, or list all hosts");
    }

    String whyNot(ServerState state) {
        return switch (state) {
                    case WRITABLE -> "it takes writes; ";
                    case READ_ONLY -> "it is read-only, by default_transaction_read_only; ";
                    case STANDBY -> "it is a read-only standby; ";
                }
                + remedy;
    }
}

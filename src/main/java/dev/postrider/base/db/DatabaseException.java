package dev.postrider.base.db;

import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;

/** A failed statement, and what such failures mean. */
public final class DatabaseException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** SQLSTATE classes: connection, transaction state, login, rollback, resources, lock, shutdown, system. */
    private static final Set<String> TEMPORARY = Set.of("08", "25", "28", "40", "53", "55", "57", "58");

    DatabaseException(SQLException cause) {
        super(cause.getMessage(), cause);
    }

    /** Whether the same work may succeed later: the database is away, busy, or chose us as a deadlock's victim. */
    public static boolean isTemporary(Throwable error) {
        // The pool's own time-out has no state.
        return cause(error)
                .map(cause -> cause.getSQLState() == null
                        || cause.getSQLState().length() < 2
                        || TEMPORARY.contains(cause.getSQLState().substring(0, 2)))
                .orElse(false);
    }

    /** Whether the work met another transaction's lock, which says nothing against the database. */
    public static boolean isContention(Throwable error) {
        return hasState(error, "55P03") || hasState(error, "40P01");
    }

    /** Whether it is temporary, and not for anything about the work itself. */
    public static boolean isOutage(Throwable error) {
        return isTemporary(error) && !isContention(error) && !isTimeout(error);
    }

    public static boolean isTimeout(Throwable error) {
        return hasState(error, "57014");
    }

    static boolean isReadOnly(Throwable error) {
        return hasState(error, "25006");
    }

    public static boolean isDuplicate(Throwable error) {
        return hasState(error, "23505");
    }

    private static boolean hasState(Throwable error, String state) {
        return cause(error).filter(cause -> state.equals(cause.getSQLState())).isPresent();
    }

    private static Optional<SQLException> cause(Throwable error) {
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql) {
                return Optional.of(sql);
            }
            // A commit that fails carries its reason as a suppressed exception.
            for (Throwable suppressed : cause.getSuppressed()) {
                Optional<SQLException> hidden = cause(suppressed);
                if (hidden.isPresent()) {
                    return hidden;
                }
            }
        }
        return Optional.empty();
    }
}

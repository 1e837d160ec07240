package dev.postrider.base.db;

import static java.util.stream.Collectors.joining;

import dev.postrider.base.text.Resources;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import javax.sql.DataSource;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationVersion;
import org.flywaydb.core.api.callback.BaseCallback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;

/**
 * Installs the files in {@code db/functions} after the migrations, unless the database has their revision or a later
 * one. They are not Flyway's repeatable migrations: an older node would put its own back, and one that has none would
 * refuse to start on finding them in the history.
 */
public final class SqlFunctions extends BaseCallback {
    /** A function in plain SQL must come after those that it calls. */
    static final List<String> FILES =
            List.of("time", "accept", "claim", "batch", "record", "filter", "tally", "history", "poll", "send");

    /** A function and not a table, so that a backup, which has no functions, does not carry the revision. */
    private static final String REVISION_FUNCTION =
            "\ncreate or replace function postrider.function_revision() returns int language sql return ";

    /** A grant that commits meanwhile gives "tuple concurrently updated", and another node's migration a deadlock. */
    private static final Set<String> LOST_A_RACE = Set.of("XX000", "40P01");

    private static final String NOT_PERMITTED = "42501";
    private static final int MOST_TRIES = 5;

    private final int revision;
    private final String definitions;

    public SqlFunctions() {
        this(revisions().size(), definitions());
    }

    SqlFunctions(int revision, String definitions) {
        this.revision = revision;
        this.definitions = definitions;
    }

    static String definitions() {
        return FILES.stream()
                .map(name -> Resources.text("db/functions/" + name + ".sql"))
                .collect(joining("\n"));
    }

    /** One line for each, oldest first. */
    static List<String> revisions() {
        return Resources.text("db/functions/revisions.txt")
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
    }

    /** A restore stops at its backup's schema, which may lack what today's functions use. */
    @Override
    public boolean supports(Event event, Context context) {
        return event == Event.AFTER_MIGRATE
                && MigrationVersion.LATEST.equals(context.getConfiguration().getTarget());
    }

    @Override
    public boolean canHandleInTransaction(Event event, Context context) {
        return false;
    }

    @Override
    public void handle(Event event, Context context) {
        for (int tries = 1; ; tries++) {
            try {
                install(context.getConfiguration().getDataSource());
                return;
            } catch (SQLException e) {
                if (tries == MOST_TRIES || !LOST_A_RACE.contains(String.valueOf(e.getSQLState()))) {
                    String remedy = NOT_PERMITTED.equals(e.getSQLState())
                            ? "; run `postrider migrate` as the role that owns them, which needs CREATE on the schema"
                            : "";
                    throw new FlywayException(
                            "Could not install the SQL functions" + remedy + ": " + e.getMessage(), e);
                }
            }
        }
    }

    /** In one transaction, so that running nodes go from all the old definitions to all the new. */
    private void install(DataSource database) throws SQLException {
        try (Connection connection = database.getConnection()) {
            connection.setAutoCommit(false);
            install(connection);
        }
    }

    private void install(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                PreparedStatement handOver =
                        connection.prepareStatement("select from set_config('postrider.definitions', ?, true)")) {
            // Read committed, to see what was installed during the wait for the lock.
            statement.execute("""
                    set transaction isolation level read committed;
                    set local idle_in_transaction_session_timeout = '10s';
                    set local search_path = pg_catalog, pg_temp;
                    select pg_advisory_xact_lock(hashtextextended('postrider.functions', 0))""");
            if (installedRevision(statement) < revision) {
                handOver.setString(1, definitions + REVISION_FUNCTION + revision);
                handOver.execute();
                statement.execute(Resources.text("db/install-functions.sql"));
            }
            connection.commit();
        }
    }

    /** 0 for the definitions that the migrations made. */
    private static int installedRevision(Statement statement) throws SQLException {
        try (ResultSet found = statement.executeQuery(
                "select from pg_proc where pronamespace = 'postrider'::regnamespace and proname = 'function_revision'")) {
            if (!found.next()) {
                return 0;
            }
        }
        try (ResultSet row = statement.executeQuery("select postrider.function_revision()")) {
            row.next();
            return row.getInt(1);
        }
    }
}

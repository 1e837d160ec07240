package dev.postrider.cli;

import dev.postrider.base.settings.Database;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.StartupRefusal;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Finds the usual reasons why a node cannot start, before Quarkus boots and before any work is claimed. */
final class Preflight {
    private static final int OLDEST_POSTGRES = 15;
    private static final String FITNESS = """
            SELECT current_setting('server_version_num')::int / 10000 AS version,
                   current_setting('server_encoding') AS encoding,
                   n.oid IS NOT NULL OR has_database_privilege(current_database(), 'CREATE') AS has_schema,
                   n.oid IS NULL OR has_schema_privilege(n.oid, 'CREATE')
                       OR EXISTS (SELECT FROM pg_catalog.pg_class WHERE relnamespace = n.oid) AS has_tables
            FROM (SELECT) one LEFT JOIN pg_catalog.pg_namespace n ON nspname = ?
            """;

    private Preflight() {}

    static void checkPorts(Settings settings) {
        checkPort(settings, Setting.PORT, settings.port());
        settings.adminPort().ifPresent(port -> checkPort(settings, Setting.ADMIN_PORT, port));
        settings.metricsPort().ifPresent(port -> checkPort(settings, Setting.METRICS_PORT, port));
    }

    private static void checkPort(Settings settings, Setting setting, int port) {
        try {
            new ServerSocket(port, 1, InetAddress.getByName(settings.host())).close();
        } catch (IOException e) {
            throw cannotListen(settings, setting, port, e);
        }
    }

    static StartupRefusal cannotListen(Settings settings, Setting setting, int port, Throwable cause) {
        return new StartupRefusal(
                "Cannot listen on %s %s, %s %s: %s"
                        .formatted(
                                Setting.HOST.variable(), settings.host(), setting.variable(), port, cause.getMessage()),
                cause);
    }

    static void checkDatabase(Database database) {
        try (Connection connection = database.onPrimary().unpooled().getConnection();
                PreparedStatement query = connection.prepareStatement(FITNESS)) {
            query.setString(1, Database.SCHEMA);
            try (ResultSet row = query.executeQuery()) {
                row.next();
                if (row.getInt("version") < OLDEST_POSTGRES) {
                    throw unusable(database, "PostgreSQL " + OLDEST_POSTGRES + " or later is needed");
                }
                if (!row.getString("encoding").equals("UTF8")) {
                    throw unusable(database, "its encoding is " + row.getString("encoding") + ", and must be UTF8");
                }
                if (!row.getBoolean("has_schema")) {
                    throw unusable(
                            database,
                            "the role may not create schemas; have an administrator run: CREATE SCHEMA %s AUTHORIZATION \"%s\""
                                    .formatted(Database.SCHEMA, database.user()));
                }
                if (!row.getBoolean("has_tables")) {
                    throw unusable(
                            database,
                            "the role may not create tables in its schema; have an administrator run: ALTER SCHEMA %s OWNER TO \"%s\""
                                    .formatted(Database.SCHEMA, database.user()));
                }
            }
        } catch (SQLException e) {
            throw unusable(database, String.valueOf(e.getMessage()));
        }
    }

    private static StartupRefusal unusable(Database database, String reason) {
        return new StartupRefusal(
                "Cannot use the database %s (%s): %s".formatted(database, Setting.DATABASE_URL.variable(), reason));
    }
}

package dev.postrider.upkeep.keyrotation;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.settings.Database;
import dev.postrider.base.settings.Settings;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** What {@link KeyRegister} has noted, for commands that run no node. */
public final class StoredKeys {
    private StoredKeys() {}

    /** Whether a node with these settings could read all that is stored. */
    public static boolean areAllIn(Settings settings) throws SQLException {
        return fingerprints(settings.database()).stream().allMatch(new Vault(settings)::holds);
    }

    /** None for a database that is not migrated, or on which no node has run. */
    private static List<Integer> fingerprints(Database database) throws SQLException {
        try (Connection connection = database.onPrimary().unpooled().getConnection();
                Statement statement = connection.createStatement()) {
            try (ResultSet table =
                    statement.executeQuery("select where to_regclass('postrider.encryption_key') is not null")) {
                if (!table.next()) {
                    return List.of();
                }
            }
            List<Integer> fingerprints = new ArrayList<>();
            try (ResultSet row = statement.executeQuery("select fingerprint from postrider.encryption_key")) {
                while (row.next()) {
                    fingerprints.add(row.getInt(1));
                }
            }
            return fingerprints;
        }
    }
}

package dev.postrider.upkeep.upgrade;

import dev.postrider.base.settings.Database;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Has nodes store first successes in the form that the first release cannot read. */
public final class CompactHistory {
    public static final String UNFINISHED =
            "The upgrade from 1.0.0 is not finished, so history takes more space and time.";
    public static final String HOW_TO_FINISH =
            "Once no old node is left and you will not go back, run `postrider migrate --finish`.";

    private CompactHistory() {}

    public static boolean isOn(Database database) throws SQLException {
        try (Connection connection = database.onPrimary().unpooled().getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("select from postrider.storage where compact")) {
            return row.next();
        }
    }

    /** False, and nothing changes, if a worker of the first release is running. Its other nodes leave no trace. */
    public static boolean turnOn(Database database) throws SQLException {
        try (Connection connection = database.onPrimary().unpooled().getConnection();
                Statement statement = connection.createStatement()) {
            return statement.executeUpdate("""
                    update postrider.storage set compact = true
                    where not exists (select from postrider.node where not reads_success and leased_until > now())""") > 0;
        }
    }
}

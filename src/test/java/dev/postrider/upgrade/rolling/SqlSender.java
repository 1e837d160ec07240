package dev.postrider.upgrade.rolling;

import dev.postrider.testing.TestPostgres;
import dev.postrider.testing.TestTenant;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** A service that calls postrider.send. Its grant, its connection and its prepared statement must outlast an upgrade. */
final class SqlSender implements AutoCloseable {
    private final String tenantId;
    private final Connection connection;

    SqlSender(TestPostgres postgres, String tenantId) throws SQLException {
        this.tenantId = tenantId;
        TestPostgres.execute(postgres.superuserUrl(), "create role billing; grant billing to postrider");
        this.connection = TestPostgres.connect(postgres.url());
        try (Statement statement = connection.createStatement()) {
            statement.execute("select postrider.grant_send('billing', '" + tenantId + "'); set role billing");
        }
    }

    /** Gives the message's id. */
    String send(String app, String payload, String orderingKey) {
        try (PreparedStatement send =
                connection.prepareStatement("select postrider.send(?, ?, 'a', ?, ordering_key => ?)")) {
            send.setString(1, tenantId);
            send.setString(2, TestTenant.idOf(app));
            send.setString(3, payload);
            send.setString(4, orderingKey);
            try (ResultSet id = send.executeQuery()) {
                id.next();
                return id.getString(1);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}

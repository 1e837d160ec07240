package dev.postrider.base.settings;

import static io.restassured.RestAssured.get;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Statements;
import dev.postrider.testing.TestDatabase;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.RestAssured;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;

@QuarkusTest
class WiringTest {
    @Inject
    Settings settings;

    @Inject
    DataSource pool;

    @Inject
    Flyway flyway;

    @Test
    void listensWhereTheSettingsSay() {
        assertThat(settings.adminToken()).isEqualTo(TestDatabase.ADMIN_TOKEN);
        assertThat(RestAssured.port).isEqualTo(settings.port());
        get(settings.publicUrl() + "/no-such-page").then().statusCode(404);
    }

    @Test
    void onlyMigrationsMayWaitForever() throws SQLException {
        try (Connection pooled = pool.getConnection();
                Connection migrating = flyway.getConfiguration().getDataSource().getConnection()) {
            assertThat(pooled.getNetworkTimeout()).isEqualTo(10_000);
            assertThat(pooled.getClientInfo("ApplicationName")).isEqualTo("postrider");
            assertThat(migrating.getNetworkTimeout()).isZero();
        }
    }

    @Test
    void installsTodaysSqlFunctions() throws SQLException {
        try (Connection connection = pool.getConnection()) {
            assertThat(Statements.text(connection, "select postrider.function_revision() > 0"))
                    .isEqualTo("t");
        }
    }

    @Test
    void keepsTheMigrationHistoryInItsOwnSchema() throws SQLException {
        try (Connection connection = pool.getConnection();
                var tables = connection.getMetaData().getTables(null, null, "flyway_schema_history", null)) {
            assertThat(tables.next()).isTrue();
            assertThat(tables.getString("TABLE_SCHEM")).isEqualTo("postrider");
        }
    }
}

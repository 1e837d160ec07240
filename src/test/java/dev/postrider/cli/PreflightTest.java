package dev.postrider.cli;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.base.settings.Database;
import dev.postrider.testing.TestPostgres;
import org.junit.jupiter.api.Test;

class PreflightTest {
    @Test
    void anotherRolesSchemaIsRefusedUntilItIsMigrated() {
        try (TestPostgres postgres = new TestPostgres()) {
            String url = postgres.createDatabase();
            String asSuperuser = postgres.superuserUrl().replaceFirst("/[^/]+$", url.substring(url.lastIndexOf('/')));
            Database database = TestPostgres.settings(url, false).database();
            TestPostgres.execute(asSuperuser, "create schema postrider");

            assertThatThrownBy(() -> Preflight.checkDatabase(database))
                    .hasMessageContaining("ALTER SCHEMA postrider OWNER TO \"postrider\"");

            TestPostgres.execute(asSuperuser, "create table postrider.flyway_schema_history ()");
            assertThatNoException().isThrownBy(() -> Preflight.checkDatabase(database));
        }
    }
}

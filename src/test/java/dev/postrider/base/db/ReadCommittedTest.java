package dev.postrider.base.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.base.settings.Database;
import dev.postrider.base.settings.Settings;
import dev.postrider.testing.TestPostgres;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Single statements, in sessions that would be serializable. FailoverCheck has a whole node behind a real pooler. */
@QuarkusTest
class ReadCommittedTest {
    private static final String IS_READ_COMMITTED =
            "select where current_setting('transaction_isolation') = 'read committed' -- a comment";

    @Inject
    Settings settings;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachStatementIsReadCommittedAndCommitsByItself(boolean pooler) {
        try (OwnConnection connection = new OwnConnection(serializable(pooler))) {
            connection.use(sql -> {
                assertThat(sql.anyRow(IS_READ_COMMITTED)).isTrue();
                sql.execute("create temporary table numbers (n int primary key)");
                assertThat(sql.execute("insert into numbers values (?), (?)", 1, 2))
                        .isEqualTo(2);

                assertThatThrownBy(() -> sql.execute("insert into numbers values (3), (1)"))
                        .matches(DatabaseException::isDuplicate);

                sql.execute("vacuum numbers");
                assertThat(sql.number("select sum(n) from numbers")).isEqualTo(3);
                assertThat(sql.anyRow("select where current_setting('default_transaction_isolation') = 'serializable'"))
                        .as("the session is left as a pooler's other clients expect it")
                        .isEqualTo(pooler);
            });
        }
    }

    private Database serializable(boolean pooler) {
        Database usual = settings.database();
        String url = "postgres://%s:%s@%s?options=-cdefault_transaction_isolation%%3Dserializable"
                .formatted(usual.user(), usual.password(), usual.location());
        return TestPostgres.settings(url, pooler).database();
    }
}

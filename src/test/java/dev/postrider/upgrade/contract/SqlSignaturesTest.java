package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each case replaces a function in the real schema, and rolls back. A case that expects no line is no break. */
@QuarkusTest
class SqlSignaturesTest {
    @Inject
    DataSource database;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            g(a text, b int = 1) returns int | postrider.f: no longer takes (text, integer)
            f(a text, b bigint = 1) returns int | postrider.f: no longer takes (text, integer)
            f(a text) returns int | postrider.f: no longer takes (text, integer)
            f(a text, b int, c int) returns int | postrider.f: no longer takes (text, integer)
            f(x text, b int = 1) returns int | postrider.f: name of argument 1 was a, is now x
            f(a text, b int = 2) returns int | postrider.f: default of b was 1, is now 2
            f(a text, b int) returns int | postrider.f: default of b was 1, is now none
            f(a text, b int = 1) returns table (n int) | postrider.f: result was integer, is now TABLE(n integer)
            f(a text, b int = 1) returns int; f(a text, b int = 1, c int = 1) returns int | postrider.f: a call is ambiguous between (text, integer) and (text, integer, integer)
            f(a text, b int = 1, c int = null) returns int |
            f(a text = null, b int = 1) returns int |
            f(a text, b int = 1) returns int; g() returns int |
            """)
    void compares(String replacements, String line) throws SQLException {
        try (Connection connection = database.getConnection()) {
            connection.setAutoCommit(false);
            SqlSignatures released = with(connection, "f(a text, b int = 1) returns int");

            assertThat(released.breaksIn(with(connection, replacements)).lines())
                    .isEqualTo(line == null ? List.of() : List.of(line));
        }
    }

    private static SqlSignatures with(Connection connection, String functions) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String function : functions.split("; ", -1)) {
                statement.execute("create function postrider." + function + " language sql as 'select 1'");
            }
            return SqlSignatures.of(connection);
        } finally {
            connection.rollback();
        }
    }
}

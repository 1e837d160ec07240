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

/** Each case migrates a table or a type of its own, and rolls back. A case that expects no line is no break. */
@QuarkusTest
class SqlTablesTest {
    @Inject
    DataSource database;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            drop table postrider.t                               | postrider.t: is gone
            alter table postrider.t rename a to z                | postrider.t.a: is gone
            alter table postrider.t alter b type bigint          | postrider.t.b: type was integer, is now bigint
            alter table postrider.t alter a set not null         | postrider.t.a: no longer takes null
            alter table postrider.t alter b drop default         | postrider.t.b: has lost its default
            alter table postrider.t add c int not null           | postrider.t.c: is new, and the release gives it no value
            alter type postrider.pair add attribute c int        | postrider.pair.c: is new, and the release gives it no value
            alter type postrider.mood rename value 'on' to 'up'  | postrider.mood: label on is gone
            alter table postrider.t add c int                    |
            alter table postrider.t add c int not null default 0 |
            alter table postrider.t alter b drop not null        |
            alter type postrider.mood add value 'off'            |
            create table postrider.u (a int not null)            |
            """)
    void compares(String migration, String line) throws SQLException {
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            try {
                statement.execute("""
                        create table postrider.t (a text, b int not null default 0);
                        create type postrider.pair as (a int, b int);
                        create type postrider.mood as enum ('on')""");
                SqlTables released = SqlTables.of(connection);
                statement.execute(migration);

                assertThat(released.breaksIn(SqlTables.of(connection)).lines())
                        .isEqualTo(line == null ? List.of() : List.of(line));
            } finally {
                connection.rollback();
            }
        }
    }
}

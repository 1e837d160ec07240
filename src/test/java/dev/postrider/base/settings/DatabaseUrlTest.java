package dev.postrider.base.settings;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.postgresql.ds.PGSimpleDataSource;

class DatabaseUrlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres://me:pw@db:6432/hooks                      | me      | pw       | db:6432/hooks
            postgresql://me%40corp:a%2Fb%3A%25+@db/hooks        | me@corp | a/b:%+   | db/hooks
            postgres://me:p@ss:${x}@my_db/hooks                 | me      | p@ss:${x}| my_db/hooks
            postgres://me:pw@[::1]:5432/hooks?sslmode=require   | me      | pw       | [::1]:5432/hooks
            postgres://me@one:1,two:2                           | me      | ''       | one:1,two:2/me
            postgres://db/hooks?user=me@corp&password=a+b       | me@corp | a+b      | db/hooks
            jdbc:postgresql://db/hooks?user=me&password=a+b%26c | me      | a b&c    | db/hooks
            jdbc:postgresql://me:pw@db/hooks                    | me      | pw       | db/hooks
            """)
    void takesTheCredentialsOutOfTheUrl(String url, String user, String password, String location) {
        Database database = DatabaseUrl.parse(url, 16, false);

        assertThat(database.user()).isEqualTo(user);
        assertThat(database.password()).isEqualTo(password);
        assertThat(database.location()).isEqualTo(location);
        assertThat(database.jdbcUrl()).doesNotContain("@", "user=", "password=");
    }

    @Test
    void passesOptionsToTheDriverOverOurDefaults() {
        PGSimpleDataSource driver = DatabaseUrl.parse(
                        "postgres://me@db/my%20hooks?sslmode=require&connect_timeout=7&options=-c%20jit%3Doff",
                        16, false)
                .unpooled();

        assertThat(driver.getDatabaseName()).isEqualTo("my hooks");
        assertThat(driver.getSslMode()).isEqualTo("require");
        assertThat(driver.getConnectTimeout()).isEqualTo(7);
        assertThat(driver.getOptions()).isEqualTo("-c jit=off");
        assertThat(driver.getTcpKeepAlive()).isTrue();
        assertThat(driver.getPrepareThreshold()).isPositive();
    }

    @Test
    void preparesNoNamedStatementsBehindAPooler() {
        Database database = DatabaseUrl.parse("postgres://me@db/hooks?prepareThreshold=3", 16, true);

        assertThat(database.unpooled().getPrepareThreshold()).isZero();
    }
}

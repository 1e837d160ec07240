package dev.postrider.upgrade.data;

import static dev.postrider.testing.TestPostgres.query;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import dev.postrider.base.settings.Setting;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestPostgres;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReleasedBackupIT {
    private static final String EACH_RECORDING = "dev.postrider.upgrade.data.Recording#all";
    private static final String COUNT_SEALED_VALUES = """
            select string_agg(format('select ''%1$s.%2$s'', count(%2$I) from postrider.%1$I', table_name, column_name),
                              ' union all ')
            from information_schema.columns where table_schema = 'postrider' and domain_name = 'sealed'""";

    @ParameterizedTest
    @MethodSource(EACH_RECORDING)
    void thePackagedJarRestoresAndMigratesEveryValue(Recording recording) throws IOException {
        Map<String, Long> rows = recording.backup().rowsByTable();
        assertThat(rows).isNotEmpty().doesNotContainValue(0L);

        try (TestPostgres postgres = new TestPostgres();
                ServerProcess server = new ServerProcess()) {
            String url = postgres.url();
            server.withDatabase(url)
                    .with(Setting.ENCRYPTION_KEY, recording.installation().encryptionKey());
            server.runBeside(
                    "", "restore", recording.backup().path().toAbsolutePath().toString());
            assertThat(StoredValues.byName(url, query(url, COUNT_SEALED_VALUES)).properties())
                    .as("values in each sealed column")
                    .isNotEmpty()
                    .noneMatch(column -> column.getValue().asInt() == 0);

            String countRows = rows.keySet().stream()
                    .map("select '%1$s', count(*) from postrider.%1$s"::formatted)
                    .collect(joining(" union all "));
            assertThat(Differences.between(Json.tree(Json.write(rows)), StoredValues.byName(url, countRows)))
                    .isEmpty();
            JsonNode restored = StoredValues.of(url);

            assertThat(server.runBeside("", "migrate")).containsOnlyOnce("Upgrading the schema, from migration");

            recording.assertNone("backup.zip", Differences.between(restored, StoredValues.of(url)));
            TestPostgres.execute(
                    url, "update postrider.endpoint set deleted_at = null, signing_keys = coalesce(signing_keys, '')");
            assertThat(Differences.between(restored, StoredValues.of(url)))
                    .as("the comparison, given a migration that revives what was deleted")
                    .anyMatch(line -> line.startsWith("/endpoint.deleted_at was"));
        }
    }

    @ParameterizedTest
    @MethodSource(EACH_RECORDING)
    void eachRecordingHasItsTwoTestClasses(Recording recording) {
        String prefix = getClass().getPackageName() + "."
                + recording.folder().getFileName().toString().toUpperCase(Locale.ROOT);
        assertThatCode(() -> Class.forName(prefix + "ReadingTest")).doesNotThrowAnyException();
        assertThatCode(() -> Class.forName(prefix + "DeliveringTest")).doesNotThrowAnyException();
    }
}

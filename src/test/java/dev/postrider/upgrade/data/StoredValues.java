package dev.postrider.upgrade.data;

import static dev.postrider.testing.TestPostgres.query;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;

/** Everything in a database, since the API does not show all that a migration could damage. */
final class StoredValues {
    private static final String SELECT_EACH_COLUMN = """
            select string_agg(format(
                'select %L, left(md5(array_agg(%2$I::text order by %2$I::text collate "C")::text), 8) from postrider.%3$I',
                table_name || '.' || column_name, column_name, table_name), ' union all ')
            from information_schema.columns join pg_tables on schemaname = table_schema and tablename = table_name
            where table_schema = 'postrider' and table_name <> 'flyway_schema_history'""";

    private StoredValues() {}

    /** A digest of the values of each column, by "table.column". */
    static JsonNode of(String url) {
        return byName(url, query(url, SELECT_EACH_COLUMN));
    }

    /** Runs a query that gives names and values. */
    static JsonNode byName(String url, String select) {
        return Json.tree(query(url, "select json_object_agg(name, value) from (" + select + ") found (name, value)"));
    }
}

package dev.postrider.neighbour;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.TestTenant;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Multiplies what the API has stored, with all its columns, faster than the API could. */
record Rows(Street street) {

    /** The endpoint goes by its path or id. */
    void copyEndpoint(String endpoint, int count) {
        copy("endpoint", "id = '" + TestTenant.idOf(endpoint) + "'", count, Map.of("uid", "null"));
    }

    /** The copies have the names that {@link Largest} puts in a list of event types. */
    void copyEventType(TestTenant tenant, String name, int count) {
        copy(
                "event_type",
                "tenant_id = '%s' and name = '%s'".formatted(tenant.id(), name),
                count,
                Map.of("name", "lpad((n - 1)::text, 256, 'a')"));
    }

    /** Copies the one row that meets the condition. The changes are SQL by column, in which n numbers the copies. */
    void copy(String table, String condition, int count, Map<String, String> changes) {
        assertThat(street.count("postrider." + table + " where " + condition))
                .as("rows of %s to copy", table)
                .isOne();
        Map<String, String> values = new HashMap<>(changes);
        values.put("id", "left(id, -5) || lpad(n::text, 5, '0')");
        String columns = street.query("""
                select string_agg(column_name, ',') from information_schema.columns
                where table_schema = 'postrider' and table_name = '%s' and is_generated = 'NEVER'""".formatted(table));
        String copied = Stream.of(columns.split(","))
                .map(column -> values.getOrDefault(column, column))
                .collect(joining(","));
        street.execute("insert into postrider.%s (%s) select %s from postrider.%1$s, generate_series(1, %d) n where %s"
                .formatted(table, columns, copied, count, condition));
    }
}

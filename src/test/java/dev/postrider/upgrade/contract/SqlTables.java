package dev.postrider.upgrade.contract;

import dev.postrider.base.json.Json;
import dev.postrider.testing.Statements;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** The tables, views and types that the nodes of a release read and write. */
record SqlTables(Map<String, Table> tables, Map<String, List<String>> enums) {
    /** It is {@code filled} if the database gives it a value when an insert does not. */
    record Column(String type, boolean notNull, boolean filled) {
        boolean mustBeGiven() {
            return notNull && !filled;
        }
    }

    /** A {@code composite} one is a type, whose values are built by position. */
    record Table(boolean composite, Map<String, Column> columns) {}

    private static final String QUERY = """
            select json_build_object(
                'tables', (
                    select json_object_agg(c.relname, json_build_object('composite', c.relkind = 'c', 'columns', (
                        select json_object_agg(attname, json_build_object('type', format_type(atttypid, atttypmod),
                            'notNull', attnotnull, 'filled', atthasdef or attidentity <> ''))
                        from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped)))
                    from pg_class c where c.relnamespace = 'postrider'::regnamespace and c.relkind in ('r', 'p', 'v', 'c')),
                'enums', (
                    select json_object_agg(t.typname, array(select enumlabel from pg_enum where enumtypid = t.oid))
                    from pg_type t where t.typnamespace = 'postrider'::regnamespace and t.typtype = 'e'))""";

    static SqlTables of(Connection connection) throws SQLException {
        return Json.read(Statements.text(connection, QUERY), SqlTables.class);
    }

    Breaks breaksIn(SqlTables current) {
        Breaks breaks = new Breaks();
        breaks.compareEach(
                "postrider.", tables, current.tables, (where, before, after) -> compare(where, before, after, breaks));
        breaks.compareEach(
                "postrider.",
                enums,
                current.enums,
                (where, before, after) -> breaks.requireKept(where, "label", before, after));
        return breaks;
    }

    private static void compare(String table, Table before, Table after, Breaks breaks) {
        breaks.compareEach(table + ".", before.columns, after.columns, (where, was, is) -> {
            breaks.requireSame(where, "type", was.type, is.type);
            if (is.notNull && !was.notNull) {
                breaks.add(where, "no longer takes null");
            } else if (is.mustBeGiven() && !was.mustBeGiven()) {
                breaks.add(where, "has lost its default");
            }
        });
        after.columns.forEach((name, added) -> {
            if (!before.columns.containsKey(name) && (after.composite || added.mustBeGiven())) {
                breaks.add(table + "." + name, "is new, and the release gives it no value");
            }
        });
    }
}

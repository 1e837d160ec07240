package dev.postrider.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.base.db.Sql;
import java.util.HexFormat;
import java.util.List;

/** Searches everything that a dump of the database would hold. */
public final class Dump {
    private Dump() {}

    /** The tables that have this text anywhere, as text or as bytes. */
    public static List<String> tablesWith(Sql sql, String text) {
        String hex = HexFormat.of().formatHex(text.getBytes(UTF_8));
        return sql
                .list("select tablename from pg_tables where schemaname = 'postrider'", row -> row.text("tablename"))
                .stream()
                .filter(table -> sql.anyRow(
                        "select from postrider." + table
                                + " t where strpos(t::text, ?) > 0 or strpos(t::text, ?) > 0 limit 1",
                        text,
                        hex))
                .toList();
    }
}

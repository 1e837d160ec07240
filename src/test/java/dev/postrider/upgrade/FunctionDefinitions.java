package dev.postrider.upgrade;

import dev.postrider.base.json.Json;
import dev.postrider.testing.TestPostgres;
import java.util.List;

/** The SQL functions that a database has, as source text. */
public final class FunctionDefinitions {
    private FunctionDefinitions() {}

    public static List<String> of(String databaseUrl) {
        String all = TestPostgres.query(databaseUrl, """
                select json_agg(pg_get_functiondef(oid)) from pg_proc
                where pronamespace = 'postrider'::regnamespace and prokind <> 'a'""");
        return List.of(Json.read(all, String[].class));
    }
}

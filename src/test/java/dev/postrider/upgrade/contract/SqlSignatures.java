package dev.postrider.upgrade.contract;

import static java.util.stream.Collectors.joining;

import dev.postrider.base.json.Json;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** How the functions of the schema are called, by users and by the nodes of a release. */
record SqlSignatures(List<Signature> all) {
    record Argument(String name, String type, String byDefault) {}

    record Signature(String name, List<Argument> arguments, String result) {
        /** More arguments are an addition if they come last and have defaults. */
        boolean takesCallsOf(Signature other) {
            int given = other.arguments.size();
            return name.equals(other.name)
                    && arguments.size() >= given
                    && types().subList(0, given).equals(other.types())
                    && arguments.stream().skip(given).allMatch(argument -> argument.byDefault != null);
        }

        List<String> types() {
            return arguments.stream().map(Argument::type).toList();
        }

        String typeList() {
            return "(" + String.join(", ", types()) + ")";
        }
    }

    private static final String QUERY = """
            select json_build_object('name', p.proname, 'result', pg_get_function_result(p.oid), 'arguments', array(
                select json_build_object('name', p.proargnames[a.n], 'type', format_type(a.type, null),
                                         'byDefault', pg_get_function_arg_default(p.oid, a.n::int))
                from unnest(coalesce(p.proallargtypes, p.proargtypes::oid[])) with ordinality as a (type, n)
                where coalesce(p.proargmodes[a.n], 'i') in ('i', 'b', 'v')
                order by a.n))
            from pg_proc p where p.pronamespace = 'postrider'::regnamespace""";

    static SqlSignatures of(Connection connection) throws SQLException {
        List<Signature> signatures = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(QUERY)) {
            while (rows.next()) {
                signatures.add(Json.read(rows.getString(1), Signature.class));
            }
        }
        return new SqlSignatures(signatures);
    }

    Breaks breaksIn(SqlSignatures current) {
        Breaks breaks = new Breaks();
        for (Signature before : all) {
            String where = "postrider." + before.name;
            List<Signature> candidates = current.takingCallsOf(before);
            if (candidates.isEmpty()) {
                breaks.add(where, "no longer takes " + before.typeList());
            } else if (candidates.size() > 1) {
                breaks.add(
                        where,
                        "a call is ambiguous between "
                                + candidates.stream()
                                        .map(Signature::typeList)
                                        .sorted()
                                        .collect(joining(" and ")));
            } else {
                compare(where, before, candidates.get(0), breaks);
            }
        }
        return breaks;
    }

    private List<Signature> takingCallsOf(Signature other) {
        return all.stream().filter(signature -> signature.takesCallsOf(other)).toList();
    }

    private static void compare(String where, Signature before, Signature after, Breaks breaks) {
        // Even one more column fails the statements that a running node has prepared.
        breaks.requireSame(where, "result", before.result, after.result);
        for (int i = 0; i < before.arguments.size(); i++) {
            Argument was = before.arguments.get(i);
            Argument is = after.arguments.get(i);
            breaks.requireSame(where, "name of argument " + (i + 1), was.name, is.name);
            if (was.byDefault != null) {
                breaks.requireSame(where, "default of " + was.name, was.byDefault, is.byDefault);
            }
        }
    }
}

package dev.postrider.base.db;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A statement whose arguments are named, as in {@code :appId}, for when there are many or one is used twice. */
public final class NamedQuery {
    private static final Pattern NAME = Pattern.compile("(?<!:):([a-zA-Z]\\w*)");

    private final Sql sql;
    private final Map<String, @Nullable Object> values = new HashMap<>();
    private String statement;
    private boolean hasIndexScan;

    NamedQuery(Sql sql, String statement) {
        this.sql = sql;
        this.statement = statement;
    }

    public NamedQuery set(String name, @Nullable Object value) {
        values.put(name, value);
        return this;
    }

    /** Puts a query, which may name arguments of its own, in the place of a name. */
    public NamedQuery embed(String name, IndexScan scan) {
        statement = NAME.matcher(statement)
                .replaceAll(
                        found -> Matcher.quoteReplacement(found.group(1).equals(name) ? scan.query : found.group()));
        hasIndexScan = true;
        return this;
    }

    public <T> List<T> list(Function<Row, T> mapper) {
        return run(() -> sql.list(positional(), mapper, arguments()));
    }

    public <T> T one(Function<Row, T> mapper) {
        return run(() -> sql.one(positional(), mapper, arguments()));
    }

    public int execute() {
        return run(() -> sql.execute(positional(), arguments()));
    }

    private <T> T run(Supplier<T> work) {
        if (!hasIndexScan) {
            return work.get();
        }
        return sql.transaction(() -> {
            sql.execute("set local enable_seqscan = off; set local enable_bitmapscan = off");
            T result = work.get();
            sql.execute("set local enable_seqscan to default; set local enable_bitmapscan to default");
            return result;
        });
    }

    private String positional() {
        return NAME.matcher(statement).replaceAll("?");
    }

    private @Nullable Object[] arguments() {
        List<@Nullable Object> arguments = new ArrayList<>();
        for (Matcher name = NAME.matcher(statement); name.find(); ) {
            if (!values.containsKey(name.group(1))) {
                throw new IllegalStateException("No value for " + name.group());
            }
            arguments.add(values.get(name.group(1)));
        }
        return arguments.toArray();
    }
}

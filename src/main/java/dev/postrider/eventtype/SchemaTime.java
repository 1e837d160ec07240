package dev.postrider.eventtype;

import dev.postrider.base.db.Sql;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.sandbox.schema.ProcessorTime;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The processor time that one import may spend on checking and compiling schemas. Its size does not bound that: a
 * kilobyte can take a second. Use it inside the import's transaction.
 */
public final class SchemaTime {
    /** Nearly twice what the largest ordinary export takes, and less than the next import waits for its turn. */
    public static final Duration OF_AN_IMPORT = Duration.ofSeconds(15);

    private static final long LONGEST_SILENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Sql sql;
    private final Duration most;
    private long spentNanos;
    private long lastStatement = System.nanoTime();

    public SchemaTime(Sql sql, Duration most) {
        this.sql = sql;
        this.most = most;
    }

    /** For the schemas of one type, which have limits of their own. The work's complaints move to the place. */
    public <T> T spend(FieldLocation place, Supplier<T> work) {
        if (spentNanos >= most.toNanos()) {
            throw place.refusal("is past the " + most.toSeconds()
                    + " seconds of processor time that the schemas of one import may take; import it in parts");
        }
        // The database ends a transaction that stays idle.
        if (System.nanoTime() - lastStatement > LONGEST_SILENCE_NANOS) {
            sql.number("select 1");
            lastStatement = System.nanoTime();
        }
        long start = ProcessorTime.nanos();
        T result = place.asBody(work);
        spentNanos += ProcessorTime.nanos() - start;
        return result;
    }
}

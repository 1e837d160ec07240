package dev.postrider.upkeep.retention;

import static java.util.Objects.requireNonNull;

import dev.postrider.base.db.DatabaseHealth;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Gives each owner of old rows one portion in turn. One that has many, or that fails, does not keep the others waiting. */
final class OwnerSweep {
    static final int PORTIONS_BETWEEN_LOOKS = 50;
    private static final int MOST_CARRIED_OVER = 2000;

    private final String job;
    private final Supplier<Map<String, BooleanSupplier>> look;
    private final Predicate<BooleanSupplier> run;
    private final Map<String, BooleanSupplier> waiting = new LinkedHashMap<>();
    private int portionsUntilLook;

    /**
     * @param look finds the next share of the work: by owner, what does one portion and says whether more may be left
     * @param run runs a portion in its transaction
     */
    OwnerSweep(String job, Supplier<Map<String, BooleanSupplier>> look, Predicate<BooleanSupplier> run) {
        this.job = job;
        this.look = look;
        this.run = run;
    }

    /** Does one portion, and says whether more may be left. */
    boolean next() {
        if (portionsUntilLook-- == 0) {
            // All have had a turn. Those that are dropped are found again.
            while (waiting.size() > MOST_CARRIED_OVER) {
                waiting.remove(first());
            }
            look.get().forEach(waiting::putIfAbsent);
            portionsUntilLook = Math.max(PORTIONS_BETWEEN_LOOKS, waiting.size()) - 1;
        }
        if (waiting.isEmpty()) {
            return false;
        }
        String owner = first();
        BooleanSupplier portion = requireNonNull(waiting.remove(owner));
        try {
            if (run.test(portion)) {
                waiting.put(owner, portion);
            }
        } catch (RuntimeException e) {
            DatabaseHealth.report(job + " of " + owner, e);
        }
        return !waiting.isEmpty();
    }

    private String first() {
        return waiting.keySet().iterator().next();
    }
}

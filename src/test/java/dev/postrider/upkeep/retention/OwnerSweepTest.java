package dev.postrider.upkeep.retention;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class OwnerSweepTest {
    private final List<String> turns = new ArrayList<>();
    private final Map<String, BooleanSupplier> work = new LinkedHashMap<>();
    private final OwnerSweep sweep = new OwnerSweep("test", () -> work, BooleanSupplier::getAsBoolean);

    @Test
    void workThatComesDueIsFoundWhileAnotherOwnersNeverEnds() {
        work.put("busy", () -> turns.add("busy"));
        sweep.next();
        work.put("late", () -> !turns.add("late"));

        for (int i = 0; i <= OwnerSweep.PORTIONS_BETWEEN_LOOKS; i++) {
            assertThat(sweep.next()).isTrue();
        }

        assertThat(turns).containsOnlyOnce("late").endsWith("busy", "late");
    }

    @Test
    void eachOwnerHasATurnBeforeAnyHasASecond() {
        for (int i = 0; i < 5000; i++) {
            String owner = "app " + i;
            work.put(owner, () -> turns.add(owner));
        }

        work.keySet().forEach(owner -> sweep.next());

        assertThat(turns).isEqualTo(List.copyOf(work.keySet()));
    }
}

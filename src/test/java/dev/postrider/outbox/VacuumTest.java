package dev.postrider.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import dev.postrider.testing.Eventually;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Test;

@QuarkusTest
class VacuumTest extends ApiTest {
    @Inject
    Vacuum vacuum;

    @Test
    void aNodeThatHasEndedEnoughDeliveriesVacuumsTheOutbox() {
        tenant.endpoint(app, receiver);
        long before = vacuums();
        vacuum.noteDeadRows(Vacuum.WORTHWHILE_ROWS - 1);

        tenant.send(app);

        Eventually.holds(() -> assertThat(vacuums()).isGreaterThan(before));
    }

    /** Not counting autovacuum's. */
    private long vacuums() {
        return sql.number("select pg_stat_get_vacuum_count('postrider.outbox'::regclass)");
    }
}

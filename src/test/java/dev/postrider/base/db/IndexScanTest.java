package dev.postrider.base.db;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class IndexScanTest {
    private static final String PLANNER =
            "select current_setting('enable_seqscan') || ' ' || current_setting('enable_bitmapscan') as scans";

    @Inject
    Sql sql;

    @Test
    void aStatementIsHeldToTheIndexesIfAndOnlyIfItHasOne() {
        List<String> scans = sql.transaction(() -> List.of(
                scans(sql.named("select * from (:part) p where :partly")
                        .embed("part", new IndexScan(PLANNER + " where :wanted"))
                        .set("partly", true)
                        .set("wanted", true)),
                scans(sql.named(PLANNER))));

        assertThat(scans).containsExactly("off off", "on on");
    }

    @Test
    void thatHoldsOutsideATransactionToo() {
        assertThat(scans(sql.named(new IndexScan(PLANNER)))).isEqualTo("off off");
    }

    private static String scans(NamedQuery query) {
        return query.one(row -> row.text("scans"));
    }
}

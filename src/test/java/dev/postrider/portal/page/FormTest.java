package dev.postrider.portal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.base.json.Bodies;
import dev.postrider.history.trial.SimulationIn;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Test;

@QuarkusTest
class FormTest {
    @Inject
    Bodies bodies;

    @Test
    void aListIsCountedAcrossItsValues() {
        String thousand = "k=" + "a,+".repeat(999) + "&k=b";

        assertThat(new Form(thousand, bodies).list("k")).hasSize(1000).endsWith("a", "b");
        assertThatThrownBy(() -> new Form(thousand + "&k=c", bodies).list("k"))
                .hasMessage("body.k: must have at most 1000 entries");
    }

    @Test
    void aJsonFieldIsOneValueOfAnyDensity() {
        String items = "{},".repeat(300_000);
        FormBody dense = new Form("payload={\"x\":+[" + items + "1.50]}", bodies).fields();

        assertThat(dense.json("payload").as(SimulationIn.class).payload()).hasToString("{\"x\":[" + items + "1.50]}");
        assertThatThrownBy(() -> new Form("payload={}+{}", bodies).fields().json("payload"))
                .hasMessageContaining("more follows");
    }
}

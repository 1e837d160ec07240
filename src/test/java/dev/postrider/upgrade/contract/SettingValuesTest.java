package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.Variables;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingValuesTest {
    @Test
    void aNarrowerRangeIsABreakAndAWiderOneIsNone() throws ReflectiveOperationException {
        String variable = "POSTRIDER_TRACE_PERCENT";
        SettingValues today = SettingValues.of(Settings.class, Variables.class, List.of(variable));

        assertThat(today.takenByVariable().get(variable)).containsExactly("0", "1", "2", "100");
        assertThat(today.breaksIn(new SettingValues(Map.of(variable, List.of("1", "2", "100", "1000"))))
                        .lines())
                .containsExactly("POSTRIDER_TRACE_PERCENT: value 0 is gone");
    }
}

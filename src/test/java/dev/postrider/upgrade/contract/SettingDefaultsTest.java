package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.Setting;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class SettingDefaultsTest {
    @Test
    void aLostVariableOrAChangedDefaultIsABreakAndANewVariableIsNone() throws ReflectiveOperationException {
        SettingDefaults settings = SettingDefaults.of(Setting.class);
        Map<String, Optional<?>> variant = new HashMap<>(settings.byVariable());
        variant.remove("POSTRIDER_HOST");
        variant.put("POSTRIDER_PORT", Optional.of("80"));
        variant.put("POSTRIDER_METRICS_PORT", Optional.of("9464"));
        variant.put("POSTRIDER_RETENTION", Optional.empty());
        variant.put("POSTRIDER_NEW", Optional.of("1"));

        assertThat(settings.breaksIn(new SettingDefaults(variant)).lines())
                .containsExactly(
                        "POSTRIDER_HOST: is gone",
                        "POSTRIDER_METRICS_PORT: default was none, is now 9464",
                        "POSTRIDER_PORT: default was 8071, is now 80",
                        "POSTRIDER_RETENTION: default was 90d, is now none");
    }
}

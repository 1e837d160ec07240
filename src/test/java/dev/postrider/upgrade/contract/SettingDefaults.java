package dev.postrider.upgrade.contract;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The environment variables of a build, with their defaults. */
record SettingDefaults(Map<String, Optional<?>> byVariable) {
    /** From the enum {@code Setting} of any build. */
    static SettingDefaults of(Class<?> setting) throws ReflectiveOperationException {
        Map<String, Optional<?>> defaults = new HashMap<>();
        for (Object constant : setting.getEnumConstants()) {
            String variable = (String) setting.getMethod("variable").invoke(constant);
            defaults.put(
                    variable, (Optional<?>) setting.getMethod("defaultValue").invoke(constant));
        }
        return new SettingDefaults(defaults);
    }

    Breaks breaksIn(SettingDefaults current) {
        Breaks breaks = new Breaks();
        breaks.compareEach(
                "",
                byVariable,
                current.byVariable,
                (where, before, after) ->
                        breaks.requireSame(where, "default", before.orElse(null), after.orElse(null)));
        return breaks;
    }
}

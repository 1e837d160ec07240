package dev.postrider.base.settings;

import dev.postrider.base.text.Unseen;
import java.io.File;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where settings come from: a lookup by variable name, such as {@code System::getenv}. */
@FunctionalInterface
public interface Variables {
    @Nullable
    String get(String name);

    /** The trimmed value, unless it is blank or was not meant for us. */
    default Optional<String> given(Setting setting) {
        return Optional.ofNullable(get(setting.variable()))
                .map(value -> setting == Setting.DATA_DIR ? folder(value.strip()) : Unseen.trim(value))
                .filter(value -> !value.isEmpty())
                // Kubernetes sets POSTRIDER_PORT=tcp://... in every pod beside a Service named postrider,
                // and POSTRIDER_METRICS_PORT likewise.
                .filter(value -> !(setting.name().endsWith("PORT") && value.startsWith("tcp://")));
    }

    /** These variables, with the fallbacks standing in for those that are unset. */
    default Variables orElse(Map<Setting, String> fallbacks) {
        return name -> fallbacks.entrySet().stream()
                .filter(fallback -> fallback.getKey().variable().equals(name))
                .findAny()
                .map(fallback -> given(fallback.getKey()).orElse(fallback.getValue()))
                .orElse(get(name));
    }

    /** A folder that has an unseen character in its name may hold the data. */
    private static String folder(String given) {
        return new File(given).exists() ? given : Unseen.trim(given);
    }
}

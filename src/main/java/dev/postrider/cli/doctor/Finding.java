package dev.postrider.cli.doctor;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a check saw and, if something is wrong, what to do. Neither text may hold a secret. */
public record Finding(Level level, String text, @Nullable String remedy) {
    public enum Level {
        OK,
        SKIPPED,
        WARNING,
        FAILED;

        @JsonValue
        public String wireName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Finding ok(String text) {
        return new Finding(Level.OK, text, null);
    }

    static Finding skipped(String text) {
        return new Finding(Level.SKIPPED, text, null);
    }

    static Finding warning(String text, String remedy) {
        return new Finding(Level.WARNING, text, remedy);
    }

    static Finding failed(String text, String remedy) {
        return new Finding(Level.FAILED, text, remedy);
    }
}

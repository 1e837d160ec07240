package dev.postrider.cli.client;

import dev.postrider.base.json.Timestamps;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.text.Unseen;
import java.time.Instant;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a timestamp, or a span such as {@code 6h} that counts from now. */
final class Times {
    private Times() {}

    static final class Ago implements ITypeConverter<Instant> {
        @Override
        public Instant convert(String text) {
            return Settings.duration(Unseen.trim(text))
                    .map(span -> Instant.now().minus(span))
                    .orElseGet(() -> timestamp(text));
        }
    }

    static final class Ahead implements ITypeConverter<Instant> {
        @Override
        public Instant convert(String text) {
            return Settings.duration(Unseen.trim(text))
                    .map(span -> Instant.now().plus(span))
                    .orElseGet(() -> timestamp(text));
        }
    }

    private static Instant timestamp(String text) {
        try {
            return Timestamps.parse(text);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(e.getMessage() + "; a span such as 90m, 6h or 2d works too");
        }
    }
}

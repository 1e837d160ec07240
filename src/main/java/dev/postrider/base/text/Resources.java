package dev.postrider.base.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Text files that are packed into the jar. */
public final class Resources {
    private Resources() {}

    /** The path has no leading slash. */
    public static String text(String path) {
        try (InputStream file = requireNonNull(Resources.class.getClassLoader().getResourceAsStream(path), path)) {
            return new String(file.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package dev.postrider.upgrade;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;

/** A checkout in which the jar has been built. */
public record Build(Path folder) {
    public static final Build CURRENT = new Build(Path.of("").toAbsolutePath());

    public static Build released() {
        return new Build(Path.of(requireNonNull(
                System.getProperty("released"), "Run this through .ci/check-upgrade, which builds the release")));
    }

    public Path jar() {
        return folder.resolve("target/postrider.jar");
    }

    public Path chart() {
        return folder.resolve("helm/postrider");
    }
}

package dev.postrider.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Programs that a developer may not have. */
public final class Programs {
    private Programs() {}

    /** By any of its names. Skips the test without it, which .ci/run counts as a failure. */
    public static Path require(String... names) {
        // Debian installs servers in /usr/sbin.
        return Stream.concat(Stream.of(System.getenv("PATH").split(File.pathSeparator, -1)), Stream.of("/usr/sbin"))
                .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseGet(() -> abort(names[0] + " is not on the PATH"));
    }
}

package dev.postrider.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each target of bin/fuzz on its seeds, so that its checks stay true of the code between two runs. */
class FuzzSeedsTest {
    private static final Path SOURCES = Path.of("src/test/java");

    static List<String> targets() throws IOException {
        try (Stream<Path> tree = Files.walk(SOURCES)) {
            return tree.map(file -> SOURCES.relativize(file).toString())
                    .filter(file -> file.endsWith("Fuzzer.java"))
                    .map(file -> file.replace(".java", "").replace(File.separatorChar, '.'))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("targets")
    void passesOnItsSeeds(String name) throws IOException, ReflectiveOperationException {
        Class<?> target = Class.forName(name);
        Method run = target.getMethod("fuzzerTestOneInput", byte[].class);

        assertThat(Files.readAllLines(Path.of("src/test/resources/fuzz", target.getSimpleName() + ".txt")))
                .isNotEmpty()
                .allSatisfy(seed -> assertThatCode(() -> run.invoke(null, (Object) seed.getBytes(UTF_8)))
                        .doesNotThrowAnyException());
    }
}

package dev.postrider.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Eventually;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Another maker's program, which runs in a folder and writes its output to a file there. */
public final class ChildProcess implements AutoCloseable {
    private static final Pattern LISTENING = Pattern.compile("Listening on (\\d+)\n");

    private final Path log;
    private final Process process;

    public ChildProcess(Path folder, Map<String, String> environment, String... command) throws IOException {
        log = Files.createTempFile(folder, "output", ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** Gives its output. */
    public String awaitSuccess() throws IOException, InterruptedException {
        try {
            boolean succeeded = process.waitFor(2, TimeUnit.MINUTES) && process.exitValue() == 0;
            assertThat(succeeded).as("%s", output()).isTrue();
            return output();
        } finally {
            close();
        }
    }

    /** Waits for a server to name its port on loopback. */
    String awaitUrl() throws IOException {
        Eventually.holds(() -> assertThat(output()).containsPattern(LISTENING));
        return "http://127.0.0.1:"
                + LISTENING
                        .matcher(output())
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1);
    }

    String output() throws IOException {
        // Not readString, which refuses a character that is half written.
        return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}

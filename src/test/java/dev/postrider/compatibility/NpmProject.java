package dev.postrider.compatibility;

import dev.postrider.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.stream.Stream;

/** Scripts and their locked packages, installed in a folder under {@code target} when they are first needed. */
public final class NpmProject {
    private final Path source;
    private final Path folder;
    private boolean installed;

    public NpmProject(String source, String name) {
        this.source = Path.of(source);
        this.folder = Path.of("target", name).toAbsolutePath();
    }

    /** Starts Node.js in the folder. */
    public ChildProcess start(Map<String, String> environment, String... arguments)
            throws IOException, InterruptedException {
        Stream<String> node = Stream.of(Programs.require("node").toString());
        return new ChildProcess(
                folder(), environment, Stream.concat(node, Stream.of(arguments)).toArray(String[]::new));
    }

    public Path folder() throws IOException, InterruptedException {
        if (!installed) {
            install();
            installed = true;
        }
        return folder;
    }

    private void install() throws IOException, InterruptedException {
        String npm = Programs.require("npm").toString();
        Files.createDirectories(folder);
        try (Stream<Path> files = Files.list(source)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.copy(file, folder.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
            }
        }
        new ChildProcess(
                        folder,
                        Map.of(),
                        npm,
                        "ci",
                        "--prefer-offline",
                        "--ignore-scripts",
                        "--no-audit",
                        "--no-fund",
                        "--no-update-notifier")
                .awaitSuccess();
    }
}

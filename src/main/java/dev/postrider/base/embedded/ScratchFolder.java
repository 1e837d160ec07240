package dev.postrider.base.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A new data folder among the temporary files, deleted with all in it when it is closed. */
public final class ScratchFolder implements AutoCloseable {
    private final Path path = Files.createTempDirectory("postrider-scratch-");

    public ScratchFolder() throws IOException {}

    public Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        DataFolder.deleteTree(path);
    }
}

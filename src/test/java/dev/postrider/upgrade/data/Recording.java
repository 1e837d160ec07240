package dev.postrider.upgrade.data;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import dev.postrider.upgrade.contract.AcceptedBreaks;
import dev.postrider.upgrade.contract.Contract;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The folder that {@code .ci/record-release} wrote: a backup, and what the release itself went on to do with it. */
record Recording(Path folder) {
    private static final Path ALL = Path.of("src", "test", "resources", "releases");
    private static final String INSTALLATION = "installation.json";
    private static final String WEBHOOKS = "webhooks.json";

    /** The groups of calls, in the order in which the release answered them. */
    enum Calls {
        /** To a node without the worker role, which leaves the data as it is. */
        AS_STORED("calls-as-stored.json"),
        /** They resume, recover and poll what no worker would deliver unasked. */
        TO_DELIVER("calls-to-deliver.json"),
        WHEN_DELIVERED("calls-when-delivered.json");

        private final String file;

        Calls(String file) {
            this.file = file;
        }
    }

    static Recording named(String name) {
        return new Recording(ALL.resolve(name));
    }

    static List<Recording> all() throws IOException {
        try (Stream<Path> folders = Files.list(ALL)) {
            return folders.filter(Files::isDirectory)
                    .sorted()
                    .map(Recording::new)
                    .toList();
        }
    }

    BackupFile backup() {
        return new BackupFile(folder.resolve("backup.zip"));
    }

    Installation installation() {
        return read(INSTALLATION, Installation.class);
    }

    /** Makes the calls again, and requires the same answers. */
    void replay(Calls calls, URI server) throws IOException {
        Map<String, String> tokens = installation().tokens();
        assertNone(
                calls.file,
                Stream.of(read(calls.file, RecordedCall[].class))
                        .flatMap(call -> call.replay(server, tokens).stream())
                        .toList());
    }

    void assertSameWebhooks(JsonNode now) throws IOException {
        assertNone(WEBHOOKS, Differences.between(read(WEBHOOKS, JsonNode.class), now));
    }

    /** Fails on the differences from one of its files that are not accepted. */
    void assertNone(String file, List<String> differences) throws IOException {
        AcceptedBreaks.assertKept(Contract.DATA, folder.getFileName() + "/" + file + " ", differences);
    }

    void write(Installation installation, JsonNode webhooks, Map<Calls, List<RecordedCall>> calls) throws IOException {
        write(INSTALLATION, installation);
        write(WEBHOOKS, webhooks);
        for (Calls group : Calls.values()) {
            write(group.file, calls.get(group));
        }
    }

    private void write(String file, Object value) throws IOException {
        Separators separators =
                Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
        DefaultPrettyPrinter layout =
                new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter(" ", "\n"));
        Files.writeString(folder.resolve(file), Json.MAPPER.writer(layout).writeValueAsString(value) + "\n");
    }

    private <T> T read(String file, Class<T> type) {
        try {
            return Json.read(Files.readAllBytes(folder.resolve(file)), type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The breaks that were made on purpose. */
public record AcceptedBreaks(List<String> entries) {
    static final Path FILE = Path.of("src/test/resources/upgrade/accepted-breaks.txt");

    /** Fails on each line that is not accepted. The scope tells apart the comparisons of one contract. */
    public static void assertKept(Contract contract, String scope, List<String> lines) throws IOException {
        List<String> objections = parse(Files.readString(FILE)).objections(contract.prefix() + scope, lines);
        if (!objections.isEmpty()) {
            fail("Keep what was released, or give the reason in %s:%n%s", FILE, String.join("\n", objections));
        }
    }

    static AcceptedBreaks parse(String text) {
        List<String> lines = text.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .toList();
        List<String> entries = new ArrayList<>();
        for (int i = 0; i < lines.size(); i += 2) {
            String entry = lines.get(i);
            if (Stream.of(Contract.values()).noneMatch(contract -> entry.startsWith(contract.prefix()))) {
                throw new IllegalArgumentException("This names no contract: " + entry);
            }
            if (i + 1 == lines.size() || !lines.get(i + 1).startsWith("Reason: ")) {
                throw new IllegalArgumentException("This has no reason: " + entry);
            }
            entries.add(entry);
        }
        return new AcceptedBreaks(entries);
    }

    /** The breaks that are not accepted, and the entries that match no break. */
    List<String> objections(String prefix, List<String> lines) {
        List<String> found = lines.stream()
                .map(line -> (prefix + line).replaceAll("\\s+", " ").strip())
                .toList();
        return Stream.concat(
                        found.stream().filter(line -> !entries.contains(line)),
                        entries.stream()
                                .filter(entry -> entry.startsWith(prefix) && !found.contains(entry))
                                .map(entry -> "Accepted, but matches nothing: " + entry))
                .toList();
    }
}

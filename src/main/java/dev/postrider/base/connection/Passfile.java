package dev.postrider.base.connection;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a file in the format of .pgpass. The JDBC driver does so too, but not from a path in the URL. */
final class Passfile {
    private static final String FIELD = "((?:[^:\\\\]++|\\\\.)*+)";
    private static final Pattern LINE = Pattern.compile("(?!#)" + (FIELD + ":").repeat(4) + FIELD);

    private Passfile() {}

    /** As for libpq, a file that cannot be read has no passwords. */
    static Optional<String> find(String file, DatabaseHost host, String database, String user) {
        List<String> wanted = List.of(host.name().replaceAll("[\\[\\]]", ""), host.port(), database, user);
        try {
            return Files.readAllLines(Path.of(file)).stream()
                    .map(LINE::matcher)
                    .filter(Matcher::lookingAt)
                    .filter(line -> IntStream.range(0, wanted.size())
                            .allMatch(i -> line.group(i + 1).equals("*")
                                    || unescape(line.group(i + 1)).equals(wanted.get(i))))
                    .map(line -> unescape(line.group(wanted.size() + 1)))
                    .findFirst();
        } catch (IOException | InvalidPathException e) {
            return Optional.empty();
        }
    }

    private static String unescape(String field) {
        return field.replaceAll("\\\\(.)", "$1");
    }
}

package dev.postrider.upgrade.contract;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The values that a chart's templates name. One that none names any longer is still taken, and does nothing. */
record TemplateUses(Set<String> values) {
    private static final Pattern USE = Pattern.compile("\\.Values((?:\\.\\w+)+)");

    static TemplateUses of(Path chart) throws IOException {
        Set<String> values = new TreeSet<>();
        try (Stream<Path> tree = Files.walk(chart.resolve("templates"))) {
            for (Path file : tree.filter(Files::isRegularFile).toList()) {
                USE.matcher(Files.readString(file)).results().forEach(use -> values.add("values" + use.group(1)));
            }
        }
        return new TemplateUses(values);
    }

    /** A template may go on to reach a value through its parent, or to name its parts. */
    Breaks breaksIn(TemplateUses current) {
        Breaks breaks = new Breaks();
        values.stream()
                .filter(was -> current.values.stream().noneMatch(is -> isWithin(was, is) || isWithin(is, was)))
                .forEach(was -> breaks.add(was, "is used by no template"));
        return breaks;
    }

    private static boolean isWithin(String value, String parent) {
        return (value + ".").startsWith(parent + ".");
    }
}

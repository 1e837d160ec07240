package dev.postrider.upgrade.contract;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** What would stop a program written against the release: one line each, as "where: what", without repeats. */
final class Breaks {
    @FunctionalInterface
    interface Comparison<T> {
        void compare(String where, T released, T current);
    }

    private final Set<String> lines = new TreeSet<>();

    void add(String where, String what) {
        lines.add((where + ": " + what).replaceAll("\\s+", " ").strip());
    }

    void addAll(Breaks others) {
        lines.addAll(others.lines);
    }

    /** Null is a value too, and reads as "none". */
    void requireSame(String where, String aspect, Object released, Object current) {
        if (!Objects.equals(released, current)) {
            changed(where, aspect, released, current);
        }
    }

    void changed(String where, String aspect, Object released, Object current) {
        add(
                where,
                "%s was %s, is now %s"
                        .formatted(aspect, Objects.toString(released, "none"), Objects.toString(current, "none")));
    }

    void requireKept(String where, String kind, Collection<?> released, Collection<?> current) {
        released.stream()
                .filter(one -> !current.contains(one))
                .forEach(one -> add(where, kind + " " + one + " is gone"));
    }

    /** Each released entry must still be there, and is then compared. Its place is the prefix and its key. */
    <T> void compareEach(String prefix, Map<String, T> released, Map<String, T> current, Comparison<T> comparison) {
        released.forEach((key, before) -> {
            if (current.containsKey(key)) {
                comparison.compare(prefix + key, before, current.get(key));
            } else {
                add(prefix + key, "is gone");
            }
        });
    }

    List<String> lines() {
        return List.copyOf(lines);
    }
}

package dev.postrider.upgrade.contract;

import dev.postrider.dispatch.telemetry.Samples;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The metrics in a scrape, without their values. A histogram's buckets are the values of its label "le". */
record MetricFamilies(Map<String, Family> byName) {
    record Family(String type, Map<String, Set<String>> valuesByLabel) {}

    private static final Pattern TYPE = Pattern.compile("^# TYPE (\\S+) (\\S+)$", Pattern.MULTILINE);
    private static final Pattern LABEL = Pattern.compile("(\\w+)=(\"(?:[^\"\\\\]|\\\\.)*\")");

    static MetricFamilies of(String scrape) {
        Map<String, Family> families = new HashMap<>();
        TYPE.matcher(scrape)
                .results()
                .forEach(line -> families.put(line.group(1), new Family(line.group(2), new TreeMap<>())));
        for (String series : Samples.of(scrape).keySet()) {
            String name = series.replaceFirst("\\{.*", "");
            Family family =
                    families.get(families.containsKey(name) ? name : name.replaceFirst("_(bucket|count|sum)$", ""));
            LABEL.matcher(series)
                    .results()
                    .forEach(label -> family.valuesByLabel
                            .computeIfAbsent(label.group(1), key -> new TreeSet<>())
                            .add(label.group(2)));
        }
        return new MetricFamilies(families);
    }

    Breaks breaksIn(MetricFamilies current) {
        Breaks breaks = new Breaks();
        breaks.compareEach("", byName, current.byName, (where, before, after) -> {
            breaks.requireSame(where, "type", before.type, after.type);
            // A new label is a break too: it splits the series that a query or an alert selects.
            breaks.requireSame(where, "set of labels", before.valuesByLabel.keySet(), after.valuesByLabel.keySet());
            before.valuesByLabel.forEach((label, values) -> breaks.requireKept(
                    where,
                    label.equals("le") ? "bucket" : label,
                    values,
                    after.valuesByLabel.getOrDefault(label, values)));
        });
        return breaks;
    }
}

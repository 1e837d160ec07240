package dev.postrider.upgrade.contract;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.postrider.base.json.Json;
import dev.postrider.helm.Chart;
import dev.postrider.upgrade.contract.SchemaComparison.Direction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What a chart takes: its defaults, its schema, and files of values that it is known to render. */
record ChartValues(JsonNode defaults, JsonNode schema, List<Path> examples) {
    private static final String IMAGE_VERSION = "values.image.tag";

    static ChartValues of(Path chart) throws IOException {
        Path defaults = chart.resolve("values.yaml");
        try (Stream<Path> examples = Files.list(chart.resolve("examples"))) {
            return new ChartValues(
                    new YAMLMapper().readTree(defaults.toFile()),
                    Json.tree(Files.readString(chart.resolve("values.schema.json"))),
                    // Many users start from a copy of the defaults.
                    Stream.concat(Stream.of(defaults), examples).toList());
        }
    }

    Breaks breaksIn(ChartValues current) {
        Breaks breaks = new SchemaComparison(
                        new SchemaDocument(schema), new SchemaDocument(current.schema), Direction.INPUT)
                .compare("schema", schema, current.schema);
        compareDefaults("values", defaults, current.defaults, breaks);
        return breaks;
    }

    /** Renders the examples with the chart of this checkout. */
    Breaks breaksInRendering() {
        Breaks breaks = new Breaks();
        for (Path example : examples) {
            try {
                Chart.render(example);
            } catch (IllegalStateException refusal) {
                breaks.add(example.getFileName().toString(), "no longer renders: " + refusal.getMessage());
            }
        }
        return breaks;
    }

    private static void compareDefaults(String where, JsonNode before, JsonNode after, Breaks breaks) {
        if (after.isMissingNode()) {
            breaks.add(where, "is gone");
        } else if (before.isObject() && after.isObject() && !before.isEmpty()) {
            before.forEachEntry((key, value) -> compareDefaults(where + "." + key, value, after.path(key), breaks));
        } else if (!where.equals(IMAGE_VERSION)) {
            breaks.requireSame(where, "default", before, after);
        }
    }
}

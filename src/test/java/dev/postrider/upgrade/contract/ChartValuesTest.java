package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.upgrade.Build;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each case edits one place of the real chart. A case that expects no line is no break. */
class ChartValuesTest {
    private static ChartValues chart;

    @BeforeAll
    static void read() throws IOException {
        chart = ChartValues.of(Build.CURRENT.chart());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /service/port | | values.service.port: is gone
            /service/port | 80 | values.service.port: default was 8071, is now 80
            /ingress/paths/- | '/a' | values.ingress.paths: default was ["/"], is now ["/","/a"]
            /nodeSelector/disk | 'ssd' | values.nodeSelector: default was {}, is now {"disk":"ssd"}
            /service/nodePort | 0 |
            /image/tag | '2.0.0' |
            """)
    void defaults(String pointer, String value, String line) {
        assertBreak(new ChartValues(JsonEdit.apply(chart.defaults(), pointer, value), chart.schema(), List.of()), line);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /properties/global | | schema.global: is gone
            /required | ['publicUrl'] | schema.publicUrl: is newly required
            /properties/drainSeconds/maximum | 60 | schema.drainSeconds: maximum was 3600, is now 60
            /properties/service/properties/type/enum | ['ClusterIP', 'NodePort'] | schema.service.type: value "LoadBalancer" is gone
            /properties/settings/propertyNames/maxLength | 9 | schema.settings keys: maxLength was none, is now 9
            /properties/affinity/additionalProperties | false | schema.affinity.*: type was any, is now none
            /properties/settings/propertyNames/enum/- | 'NEW' |
            /properties/priorityClassName | {'type': 'string'} |
            /additionalProperties | true |
            """)
    void schema(String pointer, String value, String line) {
        assertBreak(new ChartValues(chart.defaults(), JsonEdit.apply(chart.schema(), pointer, value), List.of()), line);
    }

    @Test
    void anExampleThatTheChartRefuses(@TempDir Path folder) throws IOException {
        Path example = Files.writeString(folder.resolve("old.yaml"), "formerName: 1");

        assertThat(chart.breaksInRendering().lines()).isEmpty();
        assertThat(new ChartValues(chart.defaults(), chart.schema(), List.of(example))
                        .breaksInRendering()
                        .lines())
                .singleElement()
                .asString()
                .startsWith("old.yaml: no longer renders: ")
                .contains("formerName");
    }

    @Test
    void aValueThatNoTemplateUsesAnyLonger() throws IOException {
        TemplateUses today = TemplateUses.of(Build.CURRENT.chart());
        Set<String> fewer = new TreeSet<>(today.values());
        fewer.removeIf(value -> value.equals("values.nodeSelector") || value.startsWith("values.service."));
        fewer.add("values.service");

        assertThat(today.breaksIn(new TemplateUses(fewer)).lines())
                .containsExactly("values.nodeSelector: is used by no template");
    }

    private static void assertBreak(ChartValues variant, String line) {
        assertThat(chart.breaksIn(variant).lines()).isEqualTo(line == null ? List.of() : List.of(line));
    }
}

package dev.postrider.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import dev.postrider.dispatch.telemetry.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Results go to standard output, as text or JSON. Notes and progress go to standard error. */
@Command
final class Output {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    void result(Object asJson, Runnable asText) {
        if (json) {
            command.commandLine().getOut().println(Json.write(asJson));
        } else {
            asText.run();
        }
    }

    void line(String text) {
        command.commandLine().getOut().println(Printable.of(text));
    }

    void note(String text) {
        command.commandLine().getErr().println(Printable.of(text));
    }

    /** One column for each field, with the field's name as its heading. */
    void table(JsonNode rows, String... fields) {
        List<List<String>> lines = new ArrayList<>();
        lines.add(Stream.of(fields)
                .map(field -> field.replaceAll("([A-Z])", " $1").toUpperCase(Locale.ROOT))
                .toList());
        rows.forEach(row -> lines.add(Stream.of(fields)
                .map(field -> Printable.of(cell(row.path(field))))
                .toList()));
        int[] widths = IntStream.range(0, fields.length)
                .map(column -> lines.stream()
                        .mapToInt(cells -> cells.get(column).length())
                        .max()
                        .orElseThrow())
                .toArray();
        for (List<String> cells : lines) {
            line(IntStream.range(0, fields.length)
                    .mapToObj(column -> cells.get(column)
                            + " ".repeat(widths[column] - cells.get(column).length()))
                    .collect(Collectors.joining("  "))
                    .stripTrailing());
        }
    }

    private static String cell(JsonNode value) {
        return value.isArray()
                ? value.valueStream().map(JsonNode::asText).collect(Collectors.joining(","))
                : value.isNull() || value.isMissingNode() ? "-" : value.asText();
    }
}

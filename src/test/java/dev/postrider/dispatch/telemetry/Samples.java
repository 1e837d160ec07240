package dev.postrider.dispatch.telemetry;

import java.util.Map;
import java.util.stream.Collectors;

/** Reads Prometheus's text format. */
public final class Samples {
    private Samples() {}

    /** By the series as it is written, labels included. */
    public static Map<String, Double> of(String text) {
        return text.lines()
                .filter(line -> !line.startsWith("#"))
                .collect(Collectors.toMap(
                        line -> line.substring(0, line.lastIndexOf(' ')),
                        line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1))));
    }
}

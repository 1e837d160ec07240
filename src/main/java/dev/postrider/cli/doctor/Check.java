package dev.postrider.cli.doctor;

import java.util.List;
import java.util.concurrent.Callable;

/** One subject to look at. It gives at least one finding, and may block. */
record Check(String name, Callable<List<Finding>> findings) {
    static Check of(String name, Callable<Finding> finding) {
        return new Check(name, () -> List.of(finding.call()));
    }
}

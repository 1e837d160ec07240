package dev.postrider.upgrade.rolling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ServerProcess;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Fails on the errors that a node has logged. */
final class NodeLogs {
    /** A node does not wait for its periodic jobs when it stops, so one may fail and say so. Nothing is lost. */
    private static final Pattern JOB_CUT_SHORT =
            Pattern.compile("Could not (?!attempt|store|claim).*, and will try again|Error Occurred After Shutdown");

    private NodeLogs() {}

    /** Sends SIGTERM and waits. The log is read here, because the next start drops it. */
    static void stopWithoutErrors(ServerProcess node) {
        assertNoErrors(node);
        node.terminate().awaitExit();
        assertThat(errors(node).filter(JOB_CUT_SHORT.asPredicate().negate()))
                .as(node::output)
                .isEmpty();
    }

    static void assertNoErrors(ServerProcess node) {
        assertThat(errors(node)).as(node::output).isEmpty();
    }

    private static Stream<String> errors(ServerProcess node) {
        return node.output().lines().filter(line -> line.contains("ERROR"));
    }
}

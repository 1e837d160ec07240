package dev.postrider.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.StartupRefusal;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class FailurePrinterTest {
    private final StringWriter stderr = new StringWriter();

    @Test
    void printsAWrappedRefusalAloneOnOneLine() {
        assertThat(exitCode(
                        new RuntimeException("Failed to start", new StartupRefusal("Wrong key.\n  Use the old one."))))
                .isEqualTo(1);
        assertThat(stderr.toString().lines()).containsExactly("Wrong key. Use the old one.");
    }

    @Test
    void keepsTheStackTraceOfAnythingElse() {
        assertThat(exitCode(new IllegalStateException("a bug"))).isEqualTo(1);
        assertThat(stderr.toString()).contains("a bug", "at dev.postrider.cli.FailurePrinterTest");
    }

    @Test
    void saysNothingOfAStartThatASignalCutShort() {
        assertThat(exitCode(new IllegalStateException("Shutdown in progress"))).isEqualTo(1);
        assertThat(stderr.toString()).isEmpty();
    }

    @Test
    void givesTheSystemsReasonForAFileErrorOrElseItsKind() {
        assertThat(FailurePrinter.reason(new FileSystemException("a/b", null, "Not a directory")))
                .isEqualTo("Not a directory");
        assertThat(FailurePrinter.reason(new NoSuchFileException("a/b"))).isEqualTo("NoSuchFile");
    }

    private int exitCode(Exception failure) {
        CommandLine command = Main.commandLine().setErr(new PrintWriter(stderr));
        return new FailurePrinter().handleExecutionException(failure, command, command.parseArgs("serve"));
    }
}

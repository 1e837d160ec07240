package dev.postrider.cli;

import dev.postrider.base.settings.BadSetting;
import dev.postrider.base.settings.StartupRefusal;
import dev.postrider.base.text.Unseen;
import dev.postrider.cli.client.CommandFailure;
import dev.postrider.dispatch.telemetry.Printable;
import java.nio.file.FileSystemException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.ParseResult;

/** Prints one line for what the operator can mend, and a stack trace only for what must be our own fault. */
final class FailurePrinter implements IExecutionExceptionHandler {
    @Override
    public int handleExecutionException(Exception failure, CommandLine command, ParseResult parsed) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CommandFailure ended) {
                command.getErr().println(Printable.of(Unseen.reveal(String.valueOf(ended.getMessage()))));
                return ended.exit().code;
            }
            // The JVM refuses a shutdown hook after a signal, which also decides the exit code.
            if (cause instanceof IllegalStateException && "Shutdown in progress".equals(cause.getMessage())) {
                return ExitCode.SOFTWARE;
            }
            if (cause instanceof StartupRefusal) {
                command.getErr()
                        .println(Unseen.reveal(String.valueOf(cause.getMessage()))
                                .strip()
                                .replaceAll("\\s*\\R\\s*", " "));
                return cause instanceof BadSetting ? ExitCode.USAGE : ExitCode.SOFTWARE;
            }
        }
        failure.printStackTrace(command.getErr());
        return ExitCode.SOFTWARE;
    }

    /** The message of a file error is often only the path; its class says what went wrong. */
    static String reason(Exception failure) {
        if (failure instanceof FileSystemException file && file.getReason() != null) {
            return file.getReason();
        }
        return failure instanceof FileSystemException || failure.getMessage() == null
                ? failure.getClass().getSimpleName().replace("Exception", "")
                : failure.getMessage().replaceAll("\\s*\\R\\s*", " ");
    }
}

package dev.postrider.cli.listen;

import dev.postrider.cli.client.CommandFailure;
import dev.postrider.cli.client.Exit;
import dev.postrider.dispatch.telemetry.Printable;
import java.io.PrintWriter;

/** Repeats a call for as long as the other side is away, and says so once per kind of trouble. */
final class RetryLoop {
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 5000;

    /** Throws a {@link CommandFailure} of {@link Exit#UNAVAILABLE} to be tried again. */
    interface Call<T> {
        T make() throws InterruptedException;
    }

    private final PrintWriter err;

    RetryLoop(PrintWriter err) {
        this.err = err;
    }

    <T> T untilAnswered(Call<T> call) throws InterruptedException {
        String told = "";
        for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            try {
                return call.make();
            } catch (CommandFailure failure) {
                if (failure.exit() != Exit.UNAVAILABLE) {
                    throw failure;
                }
                String trouble = Printable.of(String.valueOf(failure.getMessage()));
                if (!trouble.equals(told)) {
                    err.println("Trying again: " + trouble);
                    err.flush();
                    told = trouble;
                }
            }
            Thread.sleep(pause);
        }
    }
}

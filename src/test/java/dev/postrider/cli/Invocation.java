package dev.postrider.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import java.io.PrintWriter;
import java.io.StringWriter;

/** A command that was run in this process. */
record Invocation(int exit, String out, String err) {
    static Invocation of(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(arguments);
        return new Invocation(exit, out.toString(), err.toString());
    }

    /** Checks that it succeeded, and gives what it printed. */
    String result() {
        assertThat(exit).as(err).isZero();
        return out.strip();
    }

    JsonNode json() {
        return Json.tree(result());
    }

    /** Checks the exit code, and gives the complaint. */
    String failure(int expected) {
        assertThat(exit).as(out + err).isEqualTo(expected);
        return err.strip();
    }
}

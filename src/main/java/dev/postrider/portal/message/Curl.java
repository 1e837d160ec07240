package dev.postrider.portal.message;

import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Writes a request as a command for a POSIX shell. */
public final class Curl {
    /** Linux passes no longer argument to a program. */
    private static final int LONGEST_BODY = 128 << 10;

    private Curl() {}

    public static boolean canSend(String body) {
        return body.length() <= LONGEST_BODY;
    }

    /** Hidden headers get a placeholder for a value. */
    public static String command(
            String method, String url, Map<String, String> headers, List<String> hidden, String body) {
        StringJoiner command =
                new StringJoiner(" \\\n  ").add("curl --globoff -X " + quoted(method) + " " + quoted(url));
        headers.forEach((name, value) -> command.add("-H " + quoted(name + ": " + value)));
        hidden.forEach(name -> command.add("-H " + quoted(name + ": REPLACE_ME")));
        return command.add("--data-raw " + quoted(body)).toString();
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }
}

package dev.postrider.sandbox.script;

import java.util.List;

/** A script did not give a usable result. The message is for its author. */
public final class ScriptFailure extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient List<String> logs;

    public ScriptFailure(String message, List<String> logs) {
        super(message, null, false, false);
        this.logs = logs;
    }

    ScriptFailure(String message) {
        this(message, List.of());
    }

    /** What the script wrote to the console before it failed. */
    public List<String> logs() {
        return logs;
    }
}

package dev.postrider.base.settings;

/** Stops start-up for a reason that the operator can mend. The process prints only the message, on one line. */
public class StartupRefusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StartupRefusal(String message) {
        super(message);
    }

    public StartupRefusal(String message, Throwable cause) {
        super(message, cause);
    }
}

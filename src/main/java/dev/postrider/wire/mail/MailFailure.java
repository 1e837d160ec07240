package dev.postrider.wire.mail;

/** Its message is a sentence for the operator, and holds no password. */
public final class MailFailure extends Exception {
    private static final long serialVersionUID = 1;
    private static final int MOST_REPLY_LENGTH = 200;

    private final MailFault fault;

    /** @param reply what the server said, or empty */
    MailFailure(String server, MailFault fault, String reply) {
        super("The mail server at " + server + " " + fault.problem() + quoted(reply) + ".");
        this.fault = fault;
    }

    public MailFault fault() {
        return fault;
    }

    private static String quoted(String reply) {
        String line = reply.replaceAll("[^!-~]+", " ").strip();
        return line.isEmpty() ? "" : " (" + line.substring(0, Math.min(line.length(), MOST_REPLY_LENGTH)) + ")";
    }
}

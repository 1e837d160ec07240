package dev.postrider.wire.signing;

/** One field of a {@link LegacySignature} is unusable. The message is for the user and never repeats the secret. */
public final class InvalidFieldException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String field;
    private final String problem;

    InvalidFieldException(String field, String problem) {
        super(field + " " + problem);
        this.field = field;
        this.problem = problem;
    }

    /** The message without the name of the field. */
    public String problem() {
        return problem;
    }

    /** The name of the record component. */
    public String field() {
        return field;
    }
}

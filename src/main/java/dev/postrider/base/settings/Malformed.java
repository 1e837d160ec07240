package dev.postrider.base.settings;

/** What is wrong with a value, worded to follow a setting's name. */
final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String fault;

    Malformed(String fault) {
        super(fault);
        this.fault = fault;
    }

    String fault() {
        return fault;
    }
}

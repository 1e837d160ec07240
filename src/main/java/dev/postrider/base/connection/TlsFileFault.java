package dev.postrider.base.connection;

/** A file that a URL names for TLS cannot be used. The message has the remedy, and quotes nothing from the file. */
final class TlsFileFault extends RuntimeException {
    private static final long serialVersionUID = 1;

    TlsFileFault(String message) {
        super(message);
    }
}

package dev.postrider.endpoint.oauth;

import dev.postrider.wire.egress.Failure;
import org.jspecify.annotations.Nullable;

/** The token server gave no usable token. The message is for the endpoint's owner, and holds no secret. */
public final class NoToken extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private enum Blame {
        US,
        OUTAGE,
        CREDENTIALS,
        OTHER
    }

    private final Blame blame;

    private NoToken(String message, Blame blame) {
        super(message, null, false, false);
        this.blame = blame;
    }

    static NoToken because(String cause) {
        return new NoToken("No OAuth token: " + cause, Blame.OTHER);
    }

    /** The token server may not have recognised the client. */
    static NoToken refused(String cause) {
        return new NoToken("No OAuth token: " + cause, Blame.CREDENTIALS);
    }

    static boolean isRefusal(@Nullable Throwable failure) {
        return failure instanceof NoToken none && none.blame == Blame.CREDENTIALS;
    }

    static NoToken forNow(String cause) {
        return new NoToken(cause, Blame.US);
    }

    static NoToken inOutage(String cause) {
        return new NoToken(cause, Blame.OUTAGE);
    }

    /** What becomes of the request that needed the token. */
    public Failure failure() {
        return switch (blame) {
            case US -> Failure.LOCAL;
            case OUTAGE -> Failure.OUTAGE;
            case CREDENTIALS, OTHER -> Failure.OAUTH;
        };
    }
}

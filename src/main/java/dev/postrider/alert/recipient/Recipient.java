package dev.postrider.alert.recipient;

/**
 * An address of an application.
 *
 * @param listed whether it is in the application's list, and {@code inMetadata} whether its metadata names it
 * @param unsubscribed from this application's mail, or from all of its tenant's
 */
public record Recipient(
        String id,
        String address,
        boolean listed,
        boolean inMetadata,
        Consent consent,
        boolean unsubscribed,
        boolean rejected) {
    /** About its place in the list. */
    public enum Consent {
        NONE,
        /** A portal user added it, and its confirmation has not been sent yet. */
        TO_ASK,
        ASKED,
        /** By its reader, or by the tenant for them. */
        GIVEN
    }

    public boolean getsAlerts() {
        return !unsubscribed && (inMetadata || consent == Consent.GIVEN);
    }

    public boolean needsConfirmation() {
        return !unsubscribed && !inMetadata && consent == Consent.TO_ASK;
    }

    public RecipientStatus status() {
        if (unsubscribed) {
            return RecipientStatus.UNSUBSCRIBED;
        }
        if (rejected) {
            return RecipientStatus.REJECTED;
        }
        return getsAlerts() ? RecipientStatus.ACTIVE : RecipientStatus.UNCONFIRMED;
    }
}

package dev.postrider.alert.recipient;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(
        description =
                "active: it gets alerts. unconfirmed: its reader has yet to confirm. unsubscribed: its reader wants none, and only they can change that. rejected: the mail server refused its last mail.")
public enum RecipientStatus {
    ACTIVE,
    UNCONFIRMED,
    UNSUBSCRIBED,
    REJECTED;

    @JsonValue
    public String wireName() {
        return name().toLowerCase(Locale.ROOT);
    }
}

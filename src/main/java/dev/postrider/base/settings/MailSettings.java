package dev.postrider.base.settings;

import dev.postrider.base.text.MailAddress;
import java.net.URI;

/** Where mail is handed over, and the address that it comes from. */
public record MailSettings(URI server, String from) {
    static String sender(String text) {
        return MailAddress.parse(text)
                .orElseThrow(() -> new Malformed(
                        "must be a plain address, such as alerts@example.com; the name beside it is each tenant's"));
    }

    /** Leaves out the URL, which holds a password. */
    @Override
    public String toString() {
        return from + " through " + server.getHost();
    }
}

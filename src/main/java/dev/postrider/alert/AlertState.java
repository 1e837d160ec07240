package dev.postrider.alert;

import java.util.Locale;

/** What is announced about an endpoint, the most urgent first. */
public enum AlertState {
    DISABLED,
    DISABLING_SOON,
    FAILING,
    RECOVERED;

    public static AlertState of(String stored) {
        return valueOf(stored.toUpperCase(Locale.ROOT));
    }

    public String stored() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether the endpoint was still being tried, and failing. */
    public boolean isFailing() {
        return this == FAILING || this == DISABLING_SOON;
    }
}

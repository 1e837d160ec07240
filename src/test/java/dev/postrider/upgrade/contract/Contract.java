package dev.postrider.upgrade.contract;

import java.util.Locale;

/** The things that programs are written against, and what they have stored. */
public enum Contract {
    OPENAPI,
    SETTINGS,
    COMMANDS,
    METRICS,
    CHART,
    SQL,
    DATA;

    /** Begins each of its lines, in a failure and among the accepted breaks. */
    String prefix() {
        return "[" + name().toLowerCase(Locale.ROOT) + "] ";
    }
}

package dev.postrider.base.connection;

import java.security.Security;

/**
 * The JVM remembers an address for 30 seconds, and an unknown name for 10, whatever DNS says. A failover that moves the
 * database's name would take that much longer.
 */
public final class NameCache {
    private static final String SECONDS = "2";

    private NameCache() {}

    /** It has no effect after the JVM's first lookup. */
    public static void shorten() {
        Security.setProperty("networkaddress.cache.ttl", SECONDS);
        Security.setProperty("networkaddress.cache.negative.ttl", SECONDS);
    }
}

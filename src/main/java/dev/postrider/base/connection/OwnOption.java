package dev.postrider.base.connection;

import java.util.Locale;
import java.util.Optional;
import java.util.Properties;

/** What a JDBC URL carries for this package. The JDBC driver passes on the options that it does not know. */
public enum OwnOption {
    /** Present if the server must take writes. */
    WRITABLE,
    /** Present behind a pooler in transaction mode. */
    POOLER,
    HOSTADDR,
    TARGET_SESSION_ATTRS,
    PASSFILE,
    REQUIRE_AUTH,
    KEEPALIVES_IDLE,
    KEEPALIVES_INTERVAL,
    KEEPALIVES_COUNT,
    SSLCERTMODE,
    SSLCRL,
    SSLCRLDIR,
    SSLSNI,
    SSL_MIN_PROTOCOL_VERSION,
    SSL_MAX_PROTOCOL_VERSION;

    public boolean isLibpqs() {
        return this != WRITABLE && this != POOLER;
    }

    public String key() {
        return "postrider." + name().toLowerCase(Locale.ROOT);
    }

    Optional<String> in(Properties options) {
        return Optional.ofNullable(options.getProperty(key()));
    }
}

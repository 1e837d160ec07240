package dev.postrider.tenancy.access;

import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The id that joins a request to its log lines and audit entries. */
public final class RequestId {
    public static final String HEADER = "Request-Id";

    private static final String LOG_FIELD = "requestId";
    private static final Pattern ACCEPTABLE = Pattern.compile("[\\w.:/+=@-]{1,128}");

    private RequestId() {}

    /** Takes the client's id if it is safe to log, or else makes one. */
    public static String assign(@Nullable String offered) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        String id = offered != null && ACCEPTABLE.matcher(offered).matches()
                ? offered
                : new UUID(random.nextLong(), random.nextLong()).toString();
        org.jboss.logmanager.MDC.put(LOG_FIELD, id);
        return id;
    }

    public static @Nullable String current() {
        return org.jboss.logmanager.MDC.get(LOG_FIELD);
    }
}

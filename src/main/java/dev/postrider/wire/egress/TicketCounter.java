package dev.postrider.wire.egress;

import java.security.SecureRandom;

/**
 * Counts TLS 1.3 session tickets. For each, the JDK keeps a session as long as the connection lives, and one record can
 * hold hundreds. The only outward sign is that it draws an ID for the session, on the thread that reads the record.
 */
final class TicketCounter extends SecureRandom {
    private static final long serialVersionUID = 1;
    private static final ThreadLocal<int[]> DRAWS = ThreadLocal.withInitial(() -> new int[1]);

    /** Subtract the count before a record that follows the handshake from the count after it. */
    static int onThisThread() {
        return DRAWS.get()[0];
    }

    @Override
    public void nextBytes(byte[] bytes) {
        DRAWS.get()[0]++;
        super.nextBytes(bytes);
    }
}

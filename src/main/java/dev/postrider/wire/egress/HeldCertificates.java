package dev.postrider.wire.egress;

import java.security.cert.X509Certificate;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The receivers' certificates that the connections of one event loop keep alive. The JDK parses equal ones into one
 * object, so each is counted once, against whoever met it first.
 */
final class HeldCertificates {
    /** Of a host's own certificate. A small one fits, and one from a public authority takes about 5 KB more. */
    private static final int FREE_LEAF_BYTES = 8192;

    static final class Held {
        final X509Certificate certificate;
        private final IdentityHashMap<X509Certificate, Held> among;
        private final Reservation memory;
        private int connections;

        private Held(X509Certificate certificate, IdentityHashMap<X509Certificate, Held> among, Reservation memory) {
            this.certificate = certificate;
            this.among = among;
            this.memory = memory;
        }

        /** Whether closing one connection would give memory back. */
        boolean isCountedForOne() {
            return connections == 1 && !memory.isEmpty();
        }

        void release() {
            if (--connections == 0) {
                among.remove(certificate);
                memory.release();
            }
        }
    }

    // Apart, or a connection could hold many certificates that each got in free as another's first.
    private final IdentityHashMap<X509Certificate, Held> leaves = new IdentityHashMap<>();
    private final IdentityHashMap<X509Certificate, Held> others = new IdentityHashMap<>();

    /** Null if the allowance has no room for it. */
    @Nullable
    Held hold(X509Certificate certificate, boolean connectionsFirst, Allowance allowance) {
        IdentityHashMap<X509Certificate, Held> among = connectionsFirst ? leaves : others;
        Held held = among.get(certificate);
        if (held == null) {
            held = new Held(certificate, among, new Reservation(allowance, connectionsFirst ? FREE_LEAF_BYTES : 0));
            if (!held.memory.resize(CertificateCost.bytes(certificate), Allowance.Need.UNSENT)) {
                return null;
            }
            among.put(certificate, held);
        }
        held.connections++;
        return held;
    }
}

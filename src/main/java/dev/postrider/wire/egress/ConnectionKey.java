package dev.postrider.wire.egress;

import org.jspecify.annotations.Nullable;

/** What two requests must have in common to share a connection. */
record ConnectionKey(
        String tenant,
        boolean https,
        String authority,
        @Nullable TlsProfile tls) {
    static ConnectionKey of(String tenant, OutboundRequest request) {
        Target target = request.target();
        return new ConnectionKey(tenant, target.https(), target.authority(), target.https() ? request.tls() : null);
    }
}

package dev.postrider.wire.egress;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A request to send. The constructor throws {@link IllegalArgumentException} for one that cannot go on the wire.
 *
 * @param headers sent in this case and order
 * @param body not copied, so it must not change until the exchange has ended
 * @param timeout for everything, from the DNS look-up to the last byte of the answer; waiting for our own threads
 *     can add as much again
 */
@SuppressWarnings("ArrayRecordComponent")
public record OutboundRequest(
        String method,
        Target target,
        List<Header> headers,
        byte[] body,
        Duration timeout,
        @Nullable TlsProfile tls) {

    private static final Set<String> METHODS = Set.of("POST", "PUT", "PATCH", "DELETE", "GET", "HEAD", "OPTIONS");

    public OutboundRequest {
        if (!METHODS.contains(method)) {
            throw new IllegalArgumentException("The method must be POST, PUT, PATCH, DELETE, GET, HEAD or OPTIONS");
        }
        if (timeout.isNegative() || timeout.isZero()) {
            throw new IllegalArgumentException("The timeout must be positive");
        }
        headers = List.copyOf(headers);
        for (Header header : headers) {
            Header.requireValidName(header.name());
            Header.requireValidValue(header.value());
        }
    }
}

package dev.postrider.wire.egress;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** How a request ended. */
public sealed interface RequestOutcome {
    Duration duration();

    /** The same ending, for an attempt that took more than this one request. */
    default RequestOutcome lasting(Duration total) {
        if (this instanceof Answered answer) {
            return new Answered(answer.status(), answer.headers(), answer.body(), answer.truncated(), total);
        }
        Failed failed = (Failed) this;
        return new Failed(failed.failure(), failed.detail(), total);
    }

    /**
     * The receiver answered, with any status.
     *
     * @param headers as many as fit {@link Egress#MAX_RESPONSE_HEADER_CHARACTERS}, without the values of cookies; and
     *     always the first {@code Retry-After} and {@code webhook-delivery}
     * @param body raw bytes, at most {@link Egress#MAX_RESPONSE_BYTES}
     * @param truncated the receiver sent more of the body than was kept, which is less when memory is short
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Answered(int status, List<Header> headers, byte[] body, boolean truncated, Duration duration)
            implements RequestOutcome {

        /** The heap that its headers and body take. */
        public int bytes() {
            int bytes = body.length;
            for (int i = 0; i < headers.size(); i++) {
                bytes +=
                        KeptAnswer.bytesOf(headers.get(i).name(), headers.get(i).value());
            }
            return bytes;
        }

        /** Its start, within {@link Egress#UNCOUNTED_BYTES}, with the headers that say what becomes of a delivery. */
        public Answered shortened() {
            return KeptAnswer.shorten(this);
        }

        /** The first value under this name, in any case. */
        public Optional<String> header(String name) {
            return headers.stream()
                    .filter(header -> header.name().equalsIgnoreCase(name))
                    .map(Header::value)
                    .findFirst();
        }
    }

    /** No complete answer came. The detail is for the endpoint's owner, and never says what a name resolved to. */
    record Failed(Failure failure, String detail, Duration duration) implements RequestOutcome {}
}

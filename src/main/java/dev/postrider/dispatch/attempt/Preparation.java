package dev.postrider.dispatch.attempt;

import dev.postrider.endpoint.ExtraHeaders;
import dev.postrider.endpoint.oauth.TokenCache;
import dev.postrider.wire.egress.OutboundRequest;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What came of preparing a message for an endpoint. */
public sealed interface Preparation {
    /**
     * A signed request, which lacks only its OAuth token.
     *
     * @param shownUrl the URL as an attempt records it
     * @param tokens null unless the request is to carry a token
     * @param transformed whether a script had a say in it
     */
    record SignedRequest(
            OutboundRequest request,
            Instant signedAt,
            String shownUrl,
            String signature,
            ExtraHeaders extraHeaders,
            @Nullable TokenCache tokens,
            boolean transformed)
            implements Preparation {
        /** The memory that a script has added to a payload of this size. */
        long bytesBeyond(int payloadBytes) {
            if (!transformed) {
                return 0;
            }
            // Headers and the URL are held twice: to send, and to record.
            long head = request.target().url().length()
                    + extraHeaders.headers().stream()
                            .mapToLong(header ->
                                    header.name().length() + header.value().length())
                            .sum();
            return request.body().length + 2 * head - payloadBytes;
        }
    }

    /** There is nothing to send. */
    record NothingToSend(AttemptOutcome outcome) implements Preparation {}
}

package dev.postrider.dispatch.attempt;

import dev.postrider.base.share.Account;
import dev.postrider.wire.egress.OutboundRequest;
import dev.postrider.wire.egress.RequestOutcome;
import io.vertx.core.Future;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** One endpoint's way to its token server, which chooses how much memory the endpoint's tokens take. */
final class TokenTransport implements Function<OutboundRequest, Future<RequestOutcome>> {
    /** A renewal holds the old tokens as they were stored, in its request, and as the receiver refused them. */
    private static final int COPIES = 3;

    private final Transport transport;
    private final Account account;
    private final IntConsumer onLargerGrant;
    private volatile int grantBytes;

    /**
     * @param storedBytes of the OAuth settings, with any tokens in them
     * @param onLargerGrant is told the length of an answer that is longer than all before it
     */
    TokenTransport(Transport transport, Account account, int storedBytes, IntConsumer onLargerGrant) {
        this.transport = transport;
        this.account = account;
        this.grantBytes = storedBytes;
        this.onLargerGrant = onLargerGrant;
    }

    @Override
    public Future<RequestOutcome> apply(OutboundRequest request) {
        long keptAlive = (long) COPIES * Math.max(grantBytes, request.body().length);
        return transport.askForToken(account, request, keptAlive).map(this::note);
    }

    private RequestOutcome note(RequestOutcome exchange) {
        if (!(exchange instanceof RequestOutcome.Answered answer) || answer.status() / 100 != 2) {
            return exchange;
        }
        if (answer.body().length > grantBytes) {
            grantBytes = answer.body().length;
            onLargerGrant.accept(grantBytes);
        }
        return exchange;
    }
}

package dev.postrider.history.trial;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.share.Account;
import dev.postrider.base.share.Holdings;
import dev.postrider.base.share.Share;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.function.Supplier;

/** Limits the trials under way on this node. */
@Singleton
final class TrialSlots {
    /** What the share comes to on a quiet node. */
    static final int PER_CREDENTIAL = 5;

    private static final Share SHARE = new Share(0.275, 0.5);

    private final Holdings slots = new Holdings(40);

    /** Refuses at once if there is no room now, so that the caller's transaction records nothing. */
    <T> Trial<T> trial(Account account, Supplier<Future<T>> work) {
        if (slots.room(account, SHARE) == 0) {
            throw tooMany();
        }
        return new Trial<>(() -> slots.takeIfRoom(account, SHARE, 1)
                ? Future.succeededFuture(work).compose(Supplier::get).andThen(done -> slots.giveBack(account, 1))
                : Future.failedFuture(tooMany()));
    }

    private static ApiException tooMany() {
        return ApiException.rateLimited(
                "At most " + PER_CREDENTIAL + " tests and simulations can run at once, and fewer on a busy node.", 1);
    }
}

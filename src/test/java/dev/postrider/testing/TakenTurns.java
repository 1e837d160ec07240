package dev.postrider.testing;

import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.share.Account;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;

/** Holds every turn for a connection that some accounts can get, until it is closed. */
public final class TakenTurns implements AutoCloseable {
    private final CountDownLatch closed = new CountDownLatch(1);

    public TakenTurns(DatabaseTurns turns, Settings settings, IntFunction<Account> accounts) {
        for (int i = 0; i < settings.database().poolSize(); i++) {
            turns.run(accounts.apply(i), () -> closed.await(1, TimeUnit.MINUTES));
        }
    }

    @Override
    public void close() {
        closed.countDown();
    }
}

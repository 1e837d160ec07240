package dev.postrider.base.db;

import dev.postrider.base.share.Account;
import dev.postrider.base.share.AccountQueues;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;

/**
 * Where a shared thread sets aside work that could hold it up. Each account's items are written in order, a portion
 * in each of that account's turns. Callers bound what they add.
 */
public final class AccountBatcher<T> {
    private final DatabaseTurns turns;
    private final ToIntFunction<List<T>> writer;
    private final BiConsumer<List<T>, Throwable> onFailure;
    private final AccountQueues<T> waiting;

    /**
     * @param writer says how many items from the start of a portion it has dealt with; it is given the others again
     * @param onFailure gets a portion whose writer threw, or that could not have a turn. It must not block.
     */
    public AccountBatcher(
            DatabaseTurns turns,
            AccountQueues<T> waiting,
            ToIntFunction<List<T>> writer,
            BiConsumer<List<T>, Throwable> onFailure) {
        this.turns = turns;
        this.waiting = waiting;
        this.writer = writer;
        this.onFailure = onFailure;
    }

    /** Does not block. An item that is waiting already is written once. */
    public void add(Account account, T item) {
        if (waiting.add(account, item)) {
            writeInTurn(account);
        }
    }

    /** Whether the account has items that are waiting or being written. */
    public boolean isBusy(Account account) {
        return waiting.isBusy(account);
    }

    /** The writer may then be given an empty portion. */
    public List<T> removeWaiting() {
        return waiting.removeWaiting();
    }

    private void writeInTurn(Account account) {
        turns.run(account, () -> write(account)).onComplete(written -> {
            if (written.failed()) {
                onFailure.accept(waiting.removeAll(account), written.cause());
            } else if (waiting.hasMore(account)) {
                writeInTurn(account);
            }
        });
    }

    private boolean write(Account account) {
        List<T> portion = waiting.takePortion(account);
        try {
            waiting.putBack(account, portion.subList(writer.applyAsInt(portion), portion.size()));
        } catch (RuntimeException | Error e) {
            onFailure.accept(portion, e);
        }
        return true;
    }
}

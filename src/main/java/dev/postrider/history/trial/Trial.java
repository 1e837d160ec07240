package dev.postrider.history.trial;

import io.vertx.core.Future;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/** Work that was prepared in a transaction, and is to be started once that has ended. */
public final class Trial<T> {
    private final Supplier<Future<T>> work;

    Trial(Supplier<Future<T>> work) {
        this.work = work;
    }

    /** Does not block. Fails with an {@link ApiException} for what the caller should be told. */
    public CompletionStage<T> start() {
        return work.get().toCompletionStage();
    }
}

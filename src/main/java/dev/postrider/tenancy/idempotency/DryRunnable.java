package dev.postrider.tenancy.idempotency;

import org.jspecify.annotations.Nullable;

/** A body that can ask for a dry run, which makes its request one that {@link ChangesNothing}. */
public interface DryRunnable {
    @Nullable
    Boolean dryRun();
}

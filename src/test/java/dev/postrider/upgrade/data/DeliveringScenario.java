package dev.postrider.upgrade.data;

import dev.postrider.base.settings.Settings;
import dev.postrider.testing.SteppedClock;
import dev.postrider.upgrade.data.Recording.Calls;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** For a server on a {@link RestoredDatabase} with both roles. */
abstract class DeliveringScenario {
    private static final Duration PAST_EVERY_WAIT = Duration.ofMinutes(5);

    @Inject
    Settings settings;

    @Inject
    SteppedClock clock;

    Recording recording;
    StandInReceivers receivers;
    PendingWork pendingWork;

    @Test
    void whatWaitedIsDeliveredAsTheReleaseDeliveredIt() throws IOException {
        recording.replay(Calls.TO_DELIVER, settings.localUrl());
        // The first of one line still waits for its retry, so any that could overtake it have done so after this.
        pendingWork.awaitNoneDueAt(clock.instant());
        clock.advance(PAST_EVERY_WAIT);
        pendingWork.awaitNone();

        recording.assertSameWebhooks(receivers.webhooks());
        recording.replay(Calls.WHEN_DELIVERED, settings.localUrl());
    }
}

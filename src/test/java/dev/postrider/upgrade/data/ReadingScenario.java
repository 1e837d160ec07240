package dev.postrider.upgrade.data;

import dev.postrider.base.settings.Settings;
import dev.postrider.upgrade.data.Recording.Calls;
import jakarta.inject.Inject;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** For a server on a {@link RestoredDatabase} with only the api role, since a worker changes the data at once. */
abstract class ReadingScenario {
    @Inject
    Settings settings;

    Recording recording;
    PendingWork pendingWork;

    @Test
    void theApiAnswersAsTheReleaseDid() throws IOException {
        pendingWork.awaitTalliesFolded();
        recording.replay(Calls.AS_STORED, settings.localUrl());
    }
}

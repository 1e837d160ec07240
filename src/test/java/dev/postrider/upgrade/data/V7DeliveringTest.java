package dev.postrider.upgrade.data;

import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.TestProfile;

@QuarkusTest
@TestProfile(V7DeliveringTest.WithWorker.class)
class V7DeliveringTest extends DeliveringScenario {
    public static final class WithWorker extends RestoredDatabase.Profile {
        public WithWorker() {
            super("v7", "api,worker");
        }
    }
}

package dev.postrider.upgrade.data;

import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.TestProfile;

@QuarkusTest
@TestProfile(V7ReadingTest.ApiOnly.class)
class V7ReadingTest extends ReadingScenario {
    public static final class ApiOnly extends RestoredDatabase.Profile {
        public ApiOnly() {
            super("v7", "api");
        }
    }
}

package dev.postrider.base.id;

import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.ZoneOffset;

final class ClockProducer {
    /** Whole milliseconds, so that a time reads back from an id or the database as it was written. */
    @jakarta.enterprise.inject.Produces
    @Singleton
    @io.quarkus.arc.DefaultBean
    Clock clock() {
        return Clock.tickMillis(ZoneOffset.UTC);
    }
}

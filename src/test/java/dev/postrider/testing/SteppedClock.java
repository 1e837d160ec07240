package dev.postrider.testing;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The server's clock in tests: it runs as usual, and a test can move it ahead. {@link ApiTest} puts it back. */
@Singleton
public final class SteppedClock extends Clock {
    /** A property with a time at which the clock stands still, from the server's very start. */
    public static final String STANDS_AT = "test.clock.stands-at";

    private volatile Clock base = Clock.tickMillis(ZoneOffset.UTC);
    private final AtomicReference<Duration> ahead = new AtomicReference<>(Duration.ZERO);

    @Inject
    void standAt(@ConfigProperty(name = STANDS_AT) Optional<Instant> time) {
        time.ifPresent(given -> base = Clock.fixed(given.truncatedTo(ChronoUnit.MILLIS), ZoneOffset.UTC));
    }

    public void advance(Duration step) {
        ahead.updateAndGet(current -> current.plus(step));
    }

    public void advanceTo(Instant time) {
        Duration step = Duration.between(instant(), time);
        if (!step.isNegative()) {
            advance(step.truncatedTo(ChronoUnit.MILLIS));
        }
    }

    void reset() {
        ahead.set(Duration.ZERO);
    }

    @Override
    public Instant instant() {
        return base.instant().plus(ahead.get());
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException();
    }
}

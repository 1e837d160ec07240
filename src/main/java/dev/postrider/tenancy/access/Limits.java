package dev.postrider.tenancy.access;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What a tenant's plan allows. Null is unlimited. */
public record Limits(
        @Nullable Integer requestsPerMinute,
        @Nullable Long requestsPerDay,
        @Nullable Integer endpointsPerApp,
        Duration retention) {}

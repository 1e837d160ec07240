package dev.postrider.tenancy.quota;

import java.time.Instant;

/** Where a tenant stands in the tighter of its two windows, after a request that was or was not admitted. */
public record QuotaStatus(boolean admitted, long limit, long remaining, String period, Instant resetsAt) {}

package dev.postrider.endpoint.controls;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.postrider.outbox.Envelope;
import dev.postrider.sandbox.filter.PayloadFilter;
import jakarta.inject.Singleton;

/** Runs endpoints' saved filters, and keeps them compiled. It takes too long for an event loop. */
@Singleton
public final class StoredFilters {
    private final Cache<String, PayloadFilter> compiled = Caffeine.newBuilder()
            .maximumWeight(Runtime.getRuntime().maxMemory() / 32)
            .<String, PayloadFilter>weigher((text, filter) -> PayloadFilter.BYTES_PER_CHARACTER * text.length())
            .executor(Runnable::run)
            .build();

    /** An example passes any filter. */
    public boolean wants(String filter, Envelope envelope, byte[] payload) {
        return envelope.onlyEndpointId() != null
                || compiled.get(filter, PayloadFilter::ofStored).matches(envelope, payload);
    }
}

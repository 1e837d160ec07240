package dev.postrider.validation;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.postrider.db.BriefCache;
import dev.postrider.db.Sql;
import dev.postrider.error.ApiException;
import dev.postrider.error.Errors;
import dev.postrider.error.Place;
import dev.postrider.eventtype.EventType;
import dev.postrider.eventtype.EventTypesChanged;
import dev.postrider.json.Json;
import dev.postrider.schema.JsonSchema;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** A refusal is a 422 that points into {@code body.payload}. A type that has not opted in costs one cached lookup. */
@Singleton
public final class PayloadValidation {
    private static final Place PAYLOAD = Place.BODY.at("payload");
    private static final long MOST_CACHED_WEIGHT = 2 << 20;

    private record Version(String typeId, Instant updatedAt) {}

    /** A tenant's types that have opted in. A failure is cached too, which spares a struggling database. */
    private record OptedIn(
            Map<String, Version> byName, @Nullable ApiException failure) {}

    private final Sql sql;
    private final TenantTurns turns;
    private final AsyncLoadingCache<String, OptedIn> tenants;
    private final LoadingCache<Version, Optional<JsonSchema>> schemas;

    PayloadValidation(Sql sql, ExecutorService workers) {
        this.sql = sql;
        this.turns = new TenantTurns(workers);
        this.tenants = BriefCache.of(workers, this::lookOrFail);
        this.schemas = Caffeine.newBuilder()
                .maximumWeight(MOST_CACHED_WEIGHT)
                .<Version, Optional<JsonSchema>>weigher((version, schema) ->
                        100 + schema.map(JsonSchema::weight).orElse(0))
                .expireAfterAccess(Duration.ofHours(1))
                .executor(workers)
                .build(this::compile);
    }

    /** Does not block. It is complete at once when there is nothing to check. */
    public CompletableFuture<Void> check(String tenantId, String eventType, byte[] payload) {
        return tenants.get(tenantId).thenCompose(optedIn -> {
            if (optedIn.failure() != null) {
                throw optedIn.failure();
            }
            Version version = optedIn.byName().get(eventType);
            return version == null
                    ? CompletableFuture.completedFuture(null)
                    : turns.run(tenantId, payload.length, () -> check(version, payload));
        });
    }

    /** For a worker thread, inside or outside a transaction. */
    public void checkNow(String tenantId, String eventType, byte[] payload) {
        Version version = look(tenantId).get(eventType);
        if (version != null) {
            check(version, payload);
        }
    }

    void forget(@Observes(during = TransactionPhase.AFTER_SUCCESS) EventTypesChanged change) {
        tenants.synchronous().invalidate(change.tenantId());
    }

    private void check(Version version, byte[] payload) {
        schemas.get(version).ifPresent(schema -> schema.check(parse(payload), PAYLOAD));
    }

    private static JsonNode parse(byte[] payload) {
        try {
            return Json.MAPPER.readValue(payload, JsonNode.class);
        } catch (IOException | NumberFormatException e) {
            throw PAYLOAD.refusal("must be JSON, because this event type checks its payloads");
        }
    }

    private OptedIn lookOrFail(String tenantId) {
        try {
            return new OptedIn(look(tenantId), null);
        } catch (RuntimeException e) {
            return new OptedIn(Map.of(), Errors.explain(e));
        }
    }

    private Map<String, Version> look(String tenantId) {
        return sql
                .list(
                        "select name, id, updated_at from postrider.event_type where tenant_id = ? and validate_payloads",
                        row -> Map.entry(row.text("name"), new Version(row.text("id"), row.instant("updated_at"))),
                        tenantId)
                .stream()
                .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private Optional<JsonSchema> compile(Version version) {
        return sql.first(
                        "select schemas from postrider.event_type where id = ? and validate_payloads and schemas is not null",
                        row -> row.text("schemas"),
                        version.typeId())
                .flatMap(EventType::payloadSchema);
    }
}

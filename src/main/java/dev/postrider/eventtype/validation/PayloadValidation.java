package dev.postrider.eventtype.validation;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import dev.postrider.base.compute.ComputePool;
import dev.postrider.base.db.BriefCaches;
import dev.postrider.base.db.Columns;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.error.Errors;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.json.CompactTree;
import dev.postrider.eventtype.EventTypesChanged;
import dev.postrider.eventtype.validation.CompiledSchemas.Version;
import dev.postrider.tenancy.access.Caller;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A refusal is a 422 that points into {@code body.payload}. A type that has not opted in costs one cached lookup. */
@Singleton
public final class PayloadValidation {
    private static final FieldLocation PAYLOAD = FieldLocation.BODY.at("payload");

    private record TypeName(String tenantId, String name) {}

    /** A failure is cached too, which spares a struggling database. */
    private record Found<T>(Optional<T> value, @Nullable ApiException failure) {
        Optional<T> orThrow() {
            if (failure != null) {
                throw failure;
            }
            return value;
        }
    }

    private final Sql sql;
    private final ComputePool pool;

    /** Whether any of a tenant's types has opted in, so that others need no entry for each type. */
    private final AsyncLoadingCache<String, Found<Boolean>> tenants;

    private final AsyncLoadingCache<TypeName, Found<Version>> types;
    private final CompiledSchemas schemas;

    PayloadValidation(Sql sql, ComputePool pool, BriefCaches caches, CompiledSchemas schemas) {
        this.sql = sql;
        this.pool = pool;
        this.tenants = caches.of(ids -> found(ids, this::optedIn));
        this.types = caches.of(names -> found(names, this::versions));
        this.schemas = schemas;
    }

    /** Does not block. It is complete at once when there is nothing to check. */
    public CompletableFuture<?> check(Caller caller, String eventType, byte[] payload) {
        return tenants.get(caller.tenantId())
                .thenCompose(optedIn -> optedIn.orThrow().isEmpty()
                        ? CompletableFuture.completedFuture(true)
                        : types.get(new TypeName(caller.tenantId(), eventType))
                                .thenCompose(type -> checkInTurn(caller, type.orThrow(), payload)));
    }

    /** For a worker thread, inside or outside a transaction. */
    public void checkNow(String tenantId, String eventType, byte[] payload) {
        versions(Set.of(new TypeName(tenantId, eventType))).values().forEach(version -> check(version, payload));
    }

    void forget(@Observes(during = TransactionPhase.AFTER_SUCCESS) EventTypesChanged change) {
        types.asMap().keySet().removeIf(type -> type.tenantId().equals(change.tenantId()));
        tenants.synchronous().invalidate(change.tenantId());
    }

    private CompletionStage<Boolean> checkInTurn(Caller caller, Optional<Version> type, byte[] payload) {
        return type.map(version -> pool.run(caller.account(), version.typeId(), () -> {
                            check(version, payload);
                            return true;
                        })
                        .toCompletionStage())
                .orElseGet(() -> CompletableFuture.completedFuture(true));
    }

    private void check(Version version, byte[] payload) {
        schemas.get(version).ifPresent(schema -> schema.check(parse(payload), PAYLOAD));
    }

    private static JsonNode parse(byte[] payload) {
        try {
            return CompactTree.parse(payload, Integer.MAX_VALUE);
        } catch (IOException e) {
            throw PAYLOAD.refusal("must be JSON, because this event type checks its payloads");
        }
    }

    private static <K, T> Map<K, Found<T>> found(Set<K> keys, Function<Set<K>, Map<K, T>> look) {
        try {
            Map<K, T> values = look.apply(keys);
            return keys.stream()
                    .collect(toMap(key -> key, key -> new Found<>(Optional.ofNullable(values.get(key)), null)));
        } catch (RuntimeException e) {
            Found<T> failed = new Found<>(Optional.empty(), Errors.explain(e));
            return keys.stream().collect(toMap(key -> key, key -> failed));
        }
    }

    private Map<String, Boolean> optedIn(Set<String> tenantIds) {
        return sql.list("""
                select wanted.id from unnest(?::text[]) as wanted (id),
                    lateral (select from postrider.event_type where tenant_id = wanted.id and validate_payloads limit 1) t""", row -> row.text("id"), tenantIds).stream().collect(toMap(id -> id, id -> true));
    }

    private Map<TypeName, Version> versions(Set<TypeName> names) {
        return sql
                .list(
                        """
                select t.* from unnest(?::text[], ?::text[]) as wanted (tenant_id, name),
                    lateral (select tenant_id, name, id, updated_at from postrider.event_type
                             where tenant_id = wanted.tenant_id and name = wanted.name and validate_payloads offset 0) t""",
                        row -> Map.entry(
                                new TypeName(row.text("tenant_id"), row.text("name")),
                                new Version(row.text("id"), row.instant("updated_at"))),
                        new Columns<>(List.copyOf(names))
                                .text(TypeName::tenantId)
                                .text(TypeName::name)
                                .arguments())
                .stream()
                .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}

package dev.postrider.eventtype.validation;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.eventtype.EventType;
import dev.postrider.sandbox.schema.JsonSchema;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Compiles and caches stored schemas. One that an earlier release stored may be past a limit. It then checks nothing,
 * since no sender could mend that refusal, and none would try again.
 */
@Singleton
final class CompiledSchemas {
    private static final Logger LOG = Logger.getLogger(CompiledSchemas.class);
    private static final long MOST_CACHED_WEIGHT = 2 << 20;

    /** The limit may have been that on time, which a warmer or quieter node can meet. */
    private static final Duration BETWEEN_TRIES = Duration.ofMinutes(1);

    record Version(String typeId, Instant updatedAt) {}

    private record Stored(String tenantId, String name, String schemas) {}

    /** {@code nextTry} is set if the schema was past a limit. */
    private record Outcome(
            Optional<JsonSchema> schema, @Nullable Instant nextTry) {}

    private final Sql sql;
    private final Clock clock;
    private final Cache<Version, Outcome> outcomes = Caffeine.newBuilder()
            .maximumWeight(MOST_CACHED_WEIGHT)
            .<Version, Outcome>weigher((version, outcome) ->
                    100 + outcome.schema().map(JsonSchema::weight).orElse(0))
            .expireAfterAccess(Duration.ofHours(1))
            .executor(Runnable::run)
            .build();

    CompiledSchemas(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    /** Empty if there is nothing to check payloads against. */
    Optional<JsonSchema> get(Version version) {
        Outcome known = outcomes.getIfPresent(version);
        if (known != null && stands(known)) {
            return known.schema();
        }
        return outcomes.asMap()
                .compute(version, (same, last) -> last != null && stands(last) ? last : compile(version, last == null))
                .schema();
    }

    private boolean stands(Outcome outcome) {
        return outcome.nextTry() == null || clock.instant().isBefore(outcome.nextTry());
    }

    private Outcome compile(Version version, boolean isFirstTry) {
        return sql.first(
                        """
                        select tenant_id, name, schemas from postrider.event_type
                        where id = ? and validate_payloads and schemas is not null""",
                        row -> new Stored(row.text("tenant_id"), row.text("name"), row.text("schemas")),
                        version.typeId())
                .map(type -> compile(type, isFirstTry))
                .orElseGet(() -> new Outcome(Optional.empty(), null));
    }

    private Outcome compile(Stored type, boolean isFirstTry) {
        try {
            return new Outcome(EventType.payloadSchema(type.schemas()), null);
        } catch (ApiException refusal) {
            if (isFirstTry) {
                LOG.warnf(
                        "Payloads of event type %s of tenant %s are accepted unchecked, because its stored schema is past a limit: %s",
                        type.name(), type.tenantId(), refusal.getMessage());
            }
            return new Outcome(Optional.empty(), clock.instant().plus(BETWEEN_TRIES));
        }
    }
}

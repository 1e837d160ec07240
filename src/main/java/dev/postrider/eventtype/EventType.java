package dev.postrider.eventtype;

import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.json.Json;
import dev.postrider.sandbox.schema.JsonSchema;
import dev.postrider.tenancy.access.Caller;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.hibernate.annotations.Mutability;
import org.hibernate.type.descriptor.java.Immutability;
import org.jspecify.annotations.Nullable;

@Entity
public class EventType extends PanacheEntityBase {
    @Id
    public String id;

    public String tenantId;
    public String name;
    public String description;
    public boolean archived;
    public boolean deprecated;
    public @Nullable String groupName;

    @Mutability(Immutability.class)
    public @Nullable List<String> featureFlags;

    /** JSON: an object from version to JSON Schema. */
    public @Nullable String schemas;

    public boolean validatePayloads;

    @Mutability(Immutability.class)
    public @Nullable List<Long> retryScheduleMillis;

    public Instant createdAt;
    public Instant updatedAt;

    /** A portal token sees the event types that have no flag or one of its own. */
    public boolean isVisibleTo(Caller caller) {
        return caller.featureFlags() == null
                || featureFlags == null
                || !Collections.disjoint(featureFlags, caller.featureFlags());
    }

    /** What payloads are checked against: version 1 of the schemas, which are given as JSON. */
    public static Optional<JsonSchema> payloadSchema(String schemas) {
        return Optional.ofNullable(Json.compactTree(schemas).get("1"))
                .map(schema -> JsonSchema.compile(
                        schema, FieldLocation.BODY.at("schemas").at("1")));
    }
}

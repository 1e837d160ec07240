package dev.postrider.tenancy.tenant;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

@Entity
public class Plan extends PanacheEntityBase {
    @Id
    public String name;

    public @Nullable Integer requestsPerMinute;
    public @Nullable Long requestsPerDay;
    public @Nullable Integer endpointsPerApp;
    public @Nullable Integer retentionDays;
    public Instant createdAt;
    public Instant updatedAt;
}

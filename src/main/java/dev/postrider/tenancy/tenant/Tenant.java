package dev.postrider.tenancy.tenant;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

@Entity
public class Tenant extends PanacheEntityBase {
    @Id
    public String id;

    public String name;

    @Enumerated(EnumType.STRING)
    public TenantEnvironment environment;

    public @Nullable String plan;
    public boolean suspended;
    public Instant createdAt;
    public Instant updatedAt;
    public @Nullable Instant deletedAt;
}

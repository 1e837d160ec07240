package dev.postrider.tenancy.task;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

@Entity
public class Task extends PanacheEntityBase {
    @Id
    public String id;

    /** Null for a task of the operator that may span tenants. */
    public @Nullable String tenantId;

    public @Nullable String appId;

    @Enumerated(EnumType.STRING)
    public TaskType type;

    @Enumerated(EnumType.STRING)
    public TaskStatus status;

    /** JSON, while it runs. */
    public @Nullable String state;

    /** JSON. */
    public String data;

    public long done;
    public @Nullable Long total;
    public int failedSteps;
    public Instant nextStepAt;
    public Instant createdAt;
    public Instant updatedAt;
}

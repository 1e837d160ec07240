package dev.postrider.tenancy.application;

import dev.postrider.tenancy.audit.AuditLog;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.Map;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

@Entity
public class Application extends PanacheEntityBase {
    @Id
    public String id;

    public String tenantId;

    /** The tenant's one hidden application, whose endpoints receive its operational webhooks. */
    public boolean operational;

    public @Nullable String uid;
    public String name;
    public @Nullable Integer throttleRate;

    @JdbcTypeCode(SqlTypes.JSON)
    public Map<String, String> metadata;

    public Instant createdAt;
    public Instant updatedAt;
    public @Nullable Instant deletedAt;

    public AuditLog.Subject subject(String targetId) {
        return new AuditLog.Subject(tenantId, operational ? null : id, targetId);
    }
}

package dev.postrider.tenancy.credential;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

@Entity
@DynamicUpdate
public class OperatorToken extends PanacheEntityBase {
    static final String PREFIX = "pr_op_";

    @Id
    public String id;

    public String name;
    public byte[] tokenHash;
    public String tokenHint;
    public boolean readOnly;
    public Instant createdAt;
    public @Nullable Instant expiresAt;
    public @Nullable Instant revokedAt;
    public @Nullable Instant lastUsedAt;
}

package dev.postrider.tenancy.credential;

import dev.postrider.tenancy.access.Permission;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.hibernate.annotations.DynamicUpdate;
import org.hibernate.annotations.Mutability;
import org.hibernate.type.descriptor.java.Immutability;
import org.jspecify.annotations.Nullable;

@Entity
@DynamicUpdate
public class ApiKey extends PanacheEntityBase {
    @Id
    public String id;

    public String tenantId;
    public String name;
    public byte[] tokenHash;
    public String tokenHint;

    @Enumerated(EnumType.STRING)
    @Mutability(Immutability.class)
    public List<Scope> scopes;

    @Mutability(Immutability.class)
    public @Nullable List<String> appIds;

    /** Sealed. Set when the key's requests must be signed. */
    public byte @Nullable [] signingSecret;

    public Instant createdAt;
    public @Nullable Instant expiresAt;
    public @Nullable Instant revokedAt;
    public @Nullable Instant lastUsedAt;

    Set<Permission> permissions() {
        return scopes.stream()
                .flatMap(scope -> scope.grants().stream())
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Permission.class)));
    }

    boolean covers(ApiKey other) {
        return permissions().containsAll(other.permissions())
                && (appIds == null
                        || (other.appIds != null && Set.copyOf(appIds).containsAll(other.appIds)))
                && (expiresAt == null || (other.expiresAt != null && !other.expiresAt.isAfter(expiresAt)))
                && (signingSecret == null || other.signingSecret != null);
    }
}

package dev.postrider.tenancy.credential;

import static java.util.stream.Collectors.toSet;

import dev.postrider.tenancy.access.Permission;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.hibernate.annotations.Mutability;
import org.hibernate.type.descriptor.java.Immutability;
import org.jspecify.annotations.Nullable;

@Entity
public class PortalToken extends PanacheEntityBase {
    static final String PREFIX = "pr_portal_";

    @Id
    public String id;

    public String tenantId;
    public String appId;
    public byte[] tokenHash;

    @Enumerated(EnumType.STRING)
    @Mutability(Immutability.class)
    public List<Capability> capabilities;

    @Mutability(Immutability.class)
    public List<String> featureFlags;

    public @Nullable String sessionId;
    public Instant expiresAt;

    Set<Permission> permissions() {
        return capabilities.stream()
                .flatMap(capability -> capability.grants().stream())
                .collect(toSet());
    }
}

package dev.postrider.tenancy.tenant;

import com.fasterxml.jackson.annotation.JsonValue;
import jakarta.persistence.EnumeratedValue;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "Environment", description = "What a tenant is for. It shows in the prefix of the tenant's keys.")
public enum TenantEnvironment {
    LIVE("live"),
    SANDBOX("sandbox"),
    DEV("dev");

    @JsonValue
    @EnumeratedValue
    public final String wireName;

    TenantEnvironment(String wireName) {
        this.wireName = wireName;
    }
}

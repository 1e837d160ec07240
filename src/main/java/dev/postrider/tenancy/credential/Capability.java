package dev.postrider.tenancy.credential;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.postrider.tenancy.access.Permission;
import java.util.EnumSet;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(
        name = "AppPortalCapability",
        description = "What a portal token may do. ManageEndpoint includes secrets and transformations.")
public enum Capability {
    VIEW_BASE("ViewBase"),
    VIEW_ENDPOINT_SECRET("ViewEndpointSecret"),
    MANAGE_ENDPOINT_SECRET("ManageEndpointSecret"),
    MANAGE_TRANSFORMATIONS("ManageTransformations"),
    CREATE_ATTEMPTS("CreateAttempts"),
    MANAGE_ENDPOINT("ManageEndpoint");

    @JsonValue
    public final String wireName;

    Capability(String wireName) {
        this.wireName = wireName;
    }

    Set<Permission> grants() {
        return switch (this) {
            case VIEW_BASE -> EnumSet.of(Permission.IDENTIFY, Permission.VIEW);
            case VIEW_ENDPOINT_SECRET -> EnumSet.of(Permission.VIEW_SECRETS);
            case MANAGE_ENDPOINT_SECRET -> EnumSet.of(Permission.VIEW_SECRETS, Permission.ROTATE_SECRETS);
            case MANAGE_TRANSFORMATIONS -> EnumSet.of(Permission.MANAGE_TRANSFORMATIONS);
            case CREATE_ATTEMPTS -> EnumSet.of(Permission.CREATE_ATTEMPTS);
            case MANAGE_ENDPOINT ->
                EnumSet.of(
                        Permission.MANAGE_ENDPOINTS,
                        Permission.VIEW_SECRETS,
                        Permission.ROTATE_SECRETS,
                        Permission.MANAGE_TRANSFORMATIONS);
        };
    }
}

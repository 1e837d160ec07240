package dev.postrider.tenancy.credential;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.postrider.tenancy.access.Permission;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(
        description =
                "read: see everything but secrets. send: send messages. manage: read, see secrets, and change things.")
public enum Scope {
    READ,
    SEND,
    MANAGE;

    @JsonValue
    public String wireName() {
        return name().toLowerCase(Locale.ROOT);
    }

    Set<Permission> grants() {
        return switch (this) {
            case READ ->
                EnumSet.of(Permission.IDENTIFY, Permission.VIEW, Permission.LIST_APPLICATIONS, Permission.VIEW_TENANT);
            case SEND -> EnumSet.of(Permission.IDENTIFY, Permission.SEND, Permission.BROADCAST);
            case MANAGE ->
                EnumSet.of(
                        Permission.IDENTIFY,
                        Permission.VIEW,
                        Permission.LIST_APPLICATIONS,
                        Permission.VIEW_TENANT,
                        Permission.VIEW_SECRETS,
                        Permission.ROTATE_SECRETS,
                        Permission.MANAGE_ENDPOINTS,
                        Permission.MANAGE_TRANSFORMATIONS,
                        Permission.CREATE_ATTEMPTS,
                        Permission.MANAGE_APPLICATIONS,
                        Permission.MANAGE_KEYS,
                        Permission.MANAGE_TENANT);
        };
    }
}

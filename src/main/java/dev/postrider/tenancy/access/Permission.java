package dev.postrider.tenancy.access;

import dev.postrider.base.error.ApiException;

/** What a route asks of its caller. An API key's scopes and a portal token's capabilities both come down to these. */
public enum Permission {
    /** No credentials at all. */
    PUBLIC("nothing"),
    /** The gate lets a read-only operator through to GET routes alone, so these must show no secret. */
    OPERATE("the admin token or an operator token"),
    MANAGE_OPERATORS("the admin token"),
    /** Any key or portal token. */
    IDENTIFY("an API key or a portal token"),
    VIEW("the scope read, or the capability ViewBase"),
    LIST_APPLICATIONS("an API key with the scope read"),
    VIEW_TENANT("an API key with the scope read that is not limited to some applications"),
    SEND("an API key with the scope send"),
    BROADCAST("an API key with the scope send that is not limited to some applications"),
    VIEW_SECRETS("the scope manage, or the capability ViewEndpointSecret"),
    ROTATE_SECRETS("the scope manage, or the capability ManageEndpointSecret"),
    MANAGE_ENDPOINTS("the scope manage, or the capability ManageEndpoint"),
    MANAGE_TRANSFORMATIONS("the scope manage, or the capability ManageTransformations"),
    CREATE_ATTEMPTS("the scope manage, or the capability CreateAttempts"),
    MANAGE_APPLICATIONS("an API key with the scope manage"),
    MANAGE_KEYS("an API key with the scope manage"),
    MANAGE_TENANT("an API key with the scope manage that is not limited to some applications");

    private final String needs;

    Permission(String needs) {
        this.needs = needs;
    }

    /** What grants it, in a user's words. */
    public String needs() {
        return needs;
    }

    public boolean isForOperators() {
        return this == OPERATE || this == MANAGE_OPERATORS;
    }

    /** Whether it reaches beyond single applications. */
    public boolean isTenantWide() {
        return this == VIEW_TENANT || this == BROADCAST || this == MANAGE_TENANT;
    }

    public ApiException refusal() {
        return ApiException.forbidden("This needs " + needs + ".");
    }
}

package dev.postrider.tenancy.tenant;

/** Fired inside the transaction that causes it, for the packages that hold a tenant's other data. */
public sealed interface TenantEvent {
    record Created(String tenantId) implements TenantEvent {}

    record AutoRecoverTurnedOn(String tenantId) implements TenantEvent {}

    record Deleted(String tenantId) implements TenantEvent {}
}

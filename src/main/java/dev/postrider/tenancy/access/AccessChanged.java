package dev.postrider.tenancy.access;

/** Fired when a credential, tenant or plan changes, so that this node forgets what it has cached. */
public record AccessChanged() {}

package dev.postrider.tenancy.application;

import org.jspecify.annotations.Nullable;

/** Fired inside the transaction that causes it, so that endpoints can follow. */
public sealed interface ApplicationEvent {
    record ThrottleChanged(String appId, @Nullable Integer throttleRate) implements ApplicationEvent {}

    record Deleted(String appId) implements ApplicationEvent {}
}

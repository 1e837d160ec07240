package dev.postrider.tenancy.application;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fired inside the transaction that causes it, so that endpoints and alerts can follow. */
public sealed interface ApplicationEvent {
    record ThrottleChanged(String appId, @Nullable Integer throttleRate) implements ApplicationEvent {}

    record MetadataChanged(Application app, Map<String, String> before) implements ApplicationEvent {}

    record Deleted(String appId) implements ApplicationEvent {}
}

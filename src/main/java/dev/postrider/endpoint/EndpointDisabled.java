package dev.postrider.endpoint;

/** Fired inside the transaction in which Postrider itself disables an endpoint. */
public record EndpointDisabled(Endpoint endpoint, DisabledReason reason) {}

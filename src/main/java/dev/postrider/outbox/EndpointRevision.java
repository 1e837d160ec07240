package dev.postrider.outbox;

/** An endpoint, and the revision of its settings that the database had when it gave us work for it. */
public record EndpointRevision(String endpointId, int number) {}

package dev.postrider.history.recovery;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(description = "An empty object.")
public record EmptyResponse() {}

package dev.postrider.endpoint.tls;

import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EndpointCaCertificate", description = "The authorities that an endpoint's receiver is checked against.")
public record CaCertificate(
        @Schema(
                description =
                        "PEM text with one or more certificates, trusted instead of the public authorities. Null is the public ones.")
        @Nullable
        String cert) {}

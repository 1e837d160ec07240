package dev.postrider.endpoint.tls;

import java.security.cert.X509Certificate;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EndpointMtlsConfigOut", description = "The public facts of an endpoint's client certificate.")
public record MtlsOut(
        @Schema(required = true, description = "Whom it names.", examples = "CN=webhooks.example.com")
        String subject,

        @Schema(required = true, description = "Who issued it.", examples = "CN=Example CA")
        String issuer,

        @Schema(required = true, description = "When it expires.")
        Instant expiresAt) {

    @Schema(name = "EndpointMtlsStatusOut", description = "Whether an endpoint has a client certificate.")
    public record Status(
            @Schema(required = true, description = "Whether it has one.")
            boolean enabled,

            @Schema(description = "The certificate, if it has.") @Nullable
            MtlsOut config) {}

    static MtlsOut of(X509Certificate certificate) {
        return new MtlsOut(
                certificate.getSubjectX500Principal().getName(),
                certificate.getIssuerX500Principal().getName(),
                certificate.getNotAfter().toInstant());
    }
}

package dev.postrider.endpoint.tls;

import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "EndpointMtlsConfigIn", description = "The certificate that Postrider presents to a receiver.")
public record MtlsIn(
        @Schema(
                description =
                        "PEM text with the certificate, any intermediates and the unencrypted RSA, EC or EdDSA key, in any order. Never shown.")
        @NotNull
        String identity) {

    @Override
    public String toString() {
        return "MtlsIn[hidden]";
    }
}

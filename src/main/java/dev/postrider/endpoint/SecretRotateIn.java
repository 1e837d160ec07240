package dev.postrider.endpoint;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.postrider.base.json.Pasted;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EndpointSecretRotateIn", description = "The next signing key.")
public record SecretRotateIn(
        @Schema(description = "`whsec_...` or `whsk_...`. By default one is generated.") @Pasted @Nullable
        String key,

        @Schema(description = "The kind of key to generate. By default that of the current one.") @Nullable
        Algorithm algorithm,

        @Schema(description = "How long the old key signs beside the new one. By default a day.", examples = "3600")
        @Min(0)
        @Max(604_800)
        @Nullable
        Integer gracePeriodSeconds) {

    @Schema(name = "SigningAlgorithm")
    public enum Algorithm {
        @JsonProperty("hmac")
        HMAC,
        @JsonProperty("ed25519")
        ED25519
    }
}

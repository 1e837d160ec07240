package dev.postrider.tenancy.credential;

import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "ApplicationTokenExpireIn", description = "Which portal tokens to end, and when.")
public record ExpireTokensIn(
        @Schema(description = "Seconds until they end. By default at once.") @Min(0) @Max(259_200) @Nullable
        Integer expiry,

        @Schema(description = "Only the tokens of these sessions.") @Size(max = 1000) @Nullable
        List<@NotNull String> sessionIds) {}

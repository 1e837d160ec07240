package dev.postrider.tenancy.credential;

import dev.postrider.base.json.Pasted;
import dev.postrider.base.json.Rules;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(
        description =
                "A new API key. A key that makes one can give it no more than it has itself, and passes on its own limits by default.")
public record ApiKeyIn(
        @Schema(description = "What the key is for. The audit log shows it.", examples = "billing service")
        @NotBlank
        @Size(max = 256)
        @Pattern(regexp = Rules.PROSE, message = Rules.PROSE_MESSAGE)
        String name,

        @Schema(description = "By default all three.") @Size(min = 1, max = 3) @Nullable
        List<@NotNull Scope> scopes,

        @Schema(description = "Limits the key to these applications, by id or uid.")
        @Pasted
        @Size(min = 1, max = 100)
        @Nullable
        List<@NotNull String> appIds,

        @Schema(description = "When the key stops working. By default never.") @Nullable
        Instant expiresAt,

        @Schema(description = "Whether its requests must carry Signature and Timestamp headers.") @Nullable
        Boolean requireSignature) {}

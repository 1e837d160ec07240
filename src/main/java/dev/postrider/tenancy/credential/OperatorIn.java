package dev.postrider.tenancy.credential;

import dev.postrider.base.json.Rules;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "A new operator token.")
public record OperatorIn(
        @Schema(
                description = "Whom it is for. The audit log shows it, also to the tenant concerned.",
                examples = "on call")
        @NotBlank
        @Size(max = 256)
        @Pattern(regexp = Rules.PROSE, message = Rules.PROSE_MESSAGE)
        String name,

        @Schema(description = "Whether it can only look. By default false.") @Nullable
        Boolean readOnly,

        @Schema(description = "When it stops working. By default never.") @Nullable
        Instant expiresAt) {}

package dev.postrider.tenancy.credential;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "A named operator's token.")
public record OperatorOut(
        @Schema(
                required = true,
                description = "Its id, as in the audit log.",
                examples = "op_2bVxQ0mJ8cT5nYh3LrW7sKd1EfA")
        String id,

        @Schema(required = true, description = "Whom it is for.", examples = "on call")
        String name,

        @Schema(description = "The token itself. It is shown once, when it is made.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        String token,

        @Schema(required = true, description = "The token's prefix and last characters.", examples = "pr_op_...k3Xq")
        String tokenHint,

        @Schema(required = true, description = "Whether it can only look.")
        boolean readOnly,

        @Schema(required = true, description = "When it was made.")
        Instant createdAt,

        @Schema(description = "When it stops working.") @Nullable
        Instant expiresAt,

        @Schema(description = "When it was revoked.") @Nullable
        Instant revokedAt,

        @Schema(description = "When it was last used, to within a minute.") @Nullable
        Instant lastUsedAt) {
    static OperatorOut of(OperatorToken stored) {
        return revealing(stored, null);
    }

    static OperatorOut revealing(OperatorToken stored, @Nullable String token) {
        return new OperatorOut(
                stored.id,
                stored.name,
                token,
                stored.tokenHint,
                stored.readOnly,
                stored.createdAt,
                stored.expiresAt,
                stored.revokedAt,
                stored.lastUsedAt);
    }
}

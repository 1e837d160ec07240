package dev.postrider.tenancy.credential;

import dev.postrider.base.json.Rules;
import dev.postrider.tenancy.application.ApplicationIn;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "What a customer may do in the portal, and for how long.")
public record AppPortalAccessIn(
        @Schema(description = "Creates the application if it is missing. Its uid must be the one in the path.")
        @Valid
        @Nullable
        ApplicationIn application,

        @Schema(description = "By default all. ViewBase is required.") @Size(max = 20) @Nullable
        List<@NotNull Capability> capabilities,

        @Schema(description = "True leaves only ViewBase and, if it was asked for, ViewEndpointSecret.") @Nullable
        Boolean readOnly,

        @Schema(description = "Event types with one of these flags become visible.") @Size(max = 100) @Nullable
        List<@NotNull @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE) String> featureFlags,

        @Schema(description = "The token's lifetime in seconds, up to 28 days. By default 7 days.", examples = "3600")
        @Min(1)
        @Max(2_419_200)
        @Nullable
        Integer expiry,

        @Schema(
                description = "Your name for this session. The audit log shows it, and expire-all can single it out.",
                examples = "user-1729")
        @Size(max = 256)
        @Nullable
        String sessionId) {

    static final AppPortalAccessIn DEFAULTS = new AppPortalAccessIn(null, null, null, null, null, null);
}

package dev.postrider.tenancy.tenant;

import dev.postrider.base.json.Rules;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "A company, or one of its environments.")
public record TenantIn(
        @Schema(description = "The name that the portal shows.", examples = "Acme")
        @NotBlank
        @Size(max = 256)
        @Pattern(regexp = Rules.PROSE, message = Rules.PROSE_MESSAGE)
        String name,

        @Schema(description = "By default live. Keys made earlier keep their prefix.") @Nullable
        TenantEnvironment environment,

        @Schema(description = "The name of a plan. Without one there are no limits.", examples = "starter")
        @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE)
        @Nullable
        String plan,

        @Schema(
                description =
                        "A suspended tenant's keys and portal tokens get 403. Messages already accepted are still delivered.")
        @Nullable
        Boolean suspended) {}

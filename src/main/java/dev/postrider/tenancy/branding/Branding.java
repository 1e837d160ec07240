package dev.postrider.tenancy.branding;

import dev.postrider.base.json.Pasted;
import dev.postrider.base.json.Rules;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "How the portal looks to the tenant's customers.")
public record Branding(
        @Schema(description = "Shown in the portal's header. The tenant's name by default.", examples = "Acme")
        @Size(min = 1, max = 80)
        @Pattern(regexp = Rules.PROSE, message = Rules.PROSE_MESSAGE)
        @Nullable
        String displayName,

        @Schema(
                description =
                        "The colour of buttons and links. Text is made lighter or darker as far as it must be to stay readable.",
                examples = "#0f766e")
        @Pasted
        @Pattern(regexp = "^#[0-9a-fA-F]{6}$", message = "must be # and six hex digits, such as #0f766e")
        @Nullable
        String color,

        @Schema(description = "A PNG, JPEG or WebP image of at most 256 KiB, as a base64 `data:` URL.")
        @Pasted
        @Nullable
        String logo) {}

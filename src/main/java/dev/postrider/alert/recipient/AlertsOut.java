package dev.postrider.alert.recipient;

import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(description = "Who is mailed when an application's endpoints fail.")
public record AlertsOut(
        @Schema(required = true, description = "The list as it was put, in lower case and without repeats.")
        List<String> emails,

        @Schema(required = true, description = "Those addresses, and then the ones of the metadata key svix.email.")
        List<RecipientOut> recipients,

        @Schema(required = true, description = "False if the installation has no mail server, and so sends nothing.")
        boolean mailEnabled) {

    @Schema(description = "An address, and whether it gets alerts.")
    public record RecipientOut(
            @Schema(required = true, description = "The address.", examples = "ops@example.com")
            String email,

            @Schema(required = true, description = "Whether it gets alerts.")
            RecipientStatus status,

            @Schema(required = true, description = "Whether the application's metadata names it.")
            boolean inMetadata) {}
}

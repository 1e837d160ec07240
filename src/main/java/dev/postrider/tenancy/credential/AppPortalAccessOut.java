package dev.postrider.tenancy.credential;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(description = "A customer's way into the portal.")
public record AppPortalAccessOut(
        @Schema(
                required = true,
                description = "Link to it, or show it in an iframe.",
                examples = "https://hooks.example.com/portal/login#key=pr_portal_...")
        String url,

        @Schema(required = true, description = "The same access as a bearer token for the API.")
        String token) {}

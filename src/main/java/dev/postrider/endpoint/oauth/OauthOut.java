package dev.postrider.endpoint.oauth;

import dev.postrider.endpoint.HeadersOut;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EndpointOauthConfigOut", description = "An endpoint's OAuth settings, without their secrets.")
public record OauthOut(
        @Schema(required = true, description = "The grant that is asked for.")
        GrantType grantType,

        @Schema(required = true, description = "How the client authenticates.")
        AuthMethod authMethod,

        @Schema(required = true, description = "The client's id.", examples = "webhooks")
        String clientId,

        @Schema(
                required = true,
                description = "The token endpoint.",
                examples = "https://login.example.com/oauth/token")
        String tokenUrl,

        @Schema(description = "The scopes that are asked for.") @Nullable
        List<String> scopes,

        @Schema(description = "More form fields. Null to a caller who may not see secrets.") @Nullable
        Map<String, String> extraParams,

        @Schema(description = "More headers, except credentials. Null to a caller who may not see secrets.") @Nullable
        Map<String, String> extraHeaders) {

    @Schema(name = "EndpointOauthStatusOut", description = "Whether an endpoint uses OAuth.")
    public record Status(
            @Schema(required = true, description = "Whether it is set up.")
            boolean enabled,

            @Schema(description = "The settings, if it is.") @Nullable
            OauthOut config) {}

    boolean showsSecrets() {
        return (extraParams != null && !extraParams.isEmpty()) || (extraHeaders != null && !extraHeaders.isEmpty());
    }

    static OauthOut of(OauthIn in, boolean seesSecrets) {
        return new OauthOut(
                in.grantType(),
                in.authMethod(),
                in.clientId(),
                in.tokenUrl(),
                in.scopes(),
                seesSecrets ? in.extraParams() : null,
                seesSecrets && in.extraHeaders() != null
                        ? HeadersOut.of(in.checkedHeaders(), true).headers()
                        : null);
    }
}

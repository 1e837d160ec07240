package dev.postrider.endpoint.oauth;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.Pasted;
import dev.postrider.endpoint.CustomHeaders;
import dev.postrider.endpoint.UrlPolicy;
import dev.postrider.wire.egress.Header;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(
        name = "EndpointOauthConfigIn",
        description = "How to get the bearer token that an endpoint's deliveries carry.",
        examples =
                "{\"grantType\": \"clientCredentials\", \"authMethod\": \"clientSecretBasic\", \"clientId\": \"webhooks\", \"clientSecret\": \"correct-horse\", \"tokenUrl\": \"https://login.example.com/oauth/token\"}")
public record OauthIn(
        @Schema(description = "The grant to ask for.") @NotNull
        GrantType grantType,

        @Schema(description = "How the client authenticates.") @NotNull
        AuthMethod authMethod,

        @Schema(description = "The client's id.", examples = "webhooks") @Pasted @NotNull @Size(min = 1, max = 1024)
        String clientId,

        @Schema(
                description = "The token endpoint. The rules for an endpoint's URL apply.",
                examples = "https://login.example.com/oauth/token")
        @Pasted(url = true)
        @NotNull
        @Size(max = 4096)
        String tokenUrl,

        @Schema(
                description =
                        "Needed for `clientSecretBasic` and `clientSecretPost`, except by a public client with a refresh token. Never shown.")
        @Pasted
        @Size(min = 1, max = 4096)
        @Nullable
        String clientSecret,

        @Schema(
                description =
                        "Needed for the grant `refreshToken`. Never shown, and replaced when the token server rotates it.")
        @Pasted
        @Size(min = 1, max = 16_384)
        @Nullable
        String refreshToken,

        @Schema(description = "Needed for `clientSecretJwt`. Never shown.") @Valid @Nullable
        JwtParams jwtParams,

        @Schema(description = "The scopes to ask for.") @Pasted @Size(max = 64) @Nullable
        List<
                        @NotNull
                        @Pattern(regexp = "^[ -~]{1,256}$", message = "must be 1 to 256 printable ASCII characters")
                        String>
                scopes,

        @Schema(description = "More form fields for the token request, such as `audience`.")
        @Pasted
        @Size(max = 16)
        @Nullable
        Map<@Size(min = 1, max = 256) String, @NotNull @Size(max = 4096) String> extraParams,

        @Schema(description = "More headers for the token request.") @Pasted @Size(max = 16) @Nullable
        Map<String, @NotNull String> extraHeaders) {

    private static final Set<String> OWN_PARAMS = Set.of(
            "grant_type", "client_id", "client_secret", "refresh_token", "client_assertion", "client_assertion_type");

    /** Checks what annotations cannot. */
    void check(UrlPolicy urls) {
        if (ApiException.parsing("tokenUrl", () -> urls.accept(tokenUrl)).hasCredentials()) {
            throw ApiException.invalidField("tokenUrl", "must not contain credentials: give clientId and clientSecret");
        }
        if (grantType == GrantType.REFRESH_TOKEN && refreshToken == null) {
            throw ApiException.invalidField("refreshToken", "is required for the grant refreshToken");
        }
        if (authMethod == AuthMethod.CLIENT_SECRET_JWT) {
            if (jwtParams == null) {
                throw ApiException.invalidField("jwtParams", "is required for clientSecretJwt");
            }
            ApiException.parsing("jwtParams.secretBase64", jwtParams::key);
        } else if (clientSecret == null && grantType == GrantType.CLIENT_CREDENTIALS) {
            throw ApiException.invalidField("clientSecret", "is required for " + authMethod.wireName);
        }
        for (String name : paramsOrNone().keySet()) {
            if (OWN_PARAMS.contains(name)
                    || (name.equals("scope") && !scopesOrNone().isEmpty())) {
                throw ApiException.invalidField("extraParams." + name, "comes from the other settings");
            }
        }
        ApiException.parsing("extraHeaders", this::checkedHeaders);
    }

    OauthIn withPlainKey() {
        return jwtParams == null
                ? this
                : new OauthIn(
                        grantType,
                        authMethod,
                        clientId,
                        tokenUrl,
                        clientSecret,
                        refreshToken,
                        ApiException.parsing("jwtParams.secretBase64", jwtParams::withPlainKey),
                        scopes,
                        extraParams,
                        extraHeaders);
    }

    List<String> scopesOrNone() {
        return requireNonNullElse(scopes, List.of());
    }

    Map<String, String> paramsOrNone() {
        return requireNonNullElse(extraParams, Map.of());
    }

    List<Header> checkedHeaders() {
        return requireNonNullElse(extraHeaders, Map.<String, String>of()).entrySet().stream()
                .map(header -> CustomHeaders.checked(header.getKey(), header.getValue()))
                .toList();
    }

    @Override
    public String toString() {
        return "OauthIn[hidden]";
    }
}

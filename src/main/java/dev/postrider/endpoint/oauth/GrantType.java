package dev.postrider.endpoint.oauth;

import com.fasterxml.jackson.annotation.JsonValue;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "Oauth2GrantType", description = "How an access token is obtained.")
public enum GrantType {
    CLIENT_CREDENTIALS("clientCredentials"),
    REFRESH_TOKEN("refreshToken");

    @JsonValue
    public final String wireName;

    GrantType(String wireName) {
        this.wireName = wireName;
    }
}

package dev.postrider.endpoint.oauth;

import com.fasterxml.jackson.annotation.JsonValue;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "Oauth2AuthMethod", description = "How the client proves who it is to the token server.")
public enum AuthMethod {
    CLIENT_SECRET_BASIC("clientSecretBasic"),
    CLIENT_SECRET_POST("clientSecretPost"),
    CLIENT_SECRET_JWT("clientSecretJwt");

    @JsonValue
    public final String wireName;

    AuthMethod(String wireName) {
        this.wireName = wireName;
    }
}

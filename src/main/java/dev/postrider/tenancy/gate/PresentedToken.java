package dev.postrider.tenancy.gate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.BodyCharsets;
import dev.postrider.base.text.Unseen;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.util.Base64;

/** Finds the token in a request: a Bearer token, the X-API-Key header, or the Basic password. */
final class PresentedToken {
    private PresentedToken() {}

    static String of(HttpServerRequest request) {
        String authorization = cleaned(requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), ""));
        if (authorization.regionMatches(true, 0, "Bearer ", 0, 7)) {
            return authorization.substring(7).strip();
        }
        String apiKey = request.getHeader("X-API-Key");
        if (apiKey != null) {
            return cleaned(apiKey);
        }
        if (authorization.regionMatches(true, 0, "Basic ", 0, 6)) {
            try {
                String pair = new String(
                        Base64.getDecoder().decode(authorization.substring(6).strip()), UTF_8);
                return Unseen.drop(pair.substring(pair.indexOf(':') + 1)).strip();
            } catch (IllegalArgumentException e) {
                throw ApiException.unauthenticated("The Basic credentials are not base64.");
            }
        }
        throw ApiException.unauthenticated(
                "Send a key as 'Authorization: Bearer KEY', in X-API-Key, or as the Basic password.");
    }

    /** A token is ASCII. A header comes as one character for each byte, and clients write UTF-8 or Latin-1. */
    private static String cleaned(String header) {
        byte[] bytes = header.getBytes(ISO_8859_1);
        return Unseen.drop(BodyCharsets.isUtf8(bytes) ? new String(bytes, UTF_8) : header)
                .strip();
    }
}

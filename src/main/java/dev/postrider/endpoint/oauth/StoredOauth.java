package dev.postrider.endpoint.oauth;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What the endpoint's {@code oauth} column holds, sealed.
 *
 * @param id new each time that the owner saves the settings
 * @param refreshToken the latest that the token server gave
 * @param token kept for the refresh grant only, whose nodes must share it
 * @param renewingUntil set while one node is using the refresh token
 */
record StoredOauth(
        UUID id,
        OauthIn settings,
        @Nullable String refreshToken,
        @Nullable AccessToken token,
        @Nullable Instant renewingUntil) {
    static StoredOauth of(OauthIn settings) {
        return new StoredOauth(UUID.randomUUID(), settings, settings.refreshToken(), null, null);
    }

    StoredOauth claimedUntil(@Nullable Instant time) {
        return new StoredOauth(id, settings, refreshToken, null, time);
    }

    StoredOauth after(TokenAnswer answer) {
        return new StoredOauth(
                id,
                settings,
                answer.refreshToken() == null ? refreshToken : answer.refreshToken(),
                answer.token(),
                null);
    }

    @Override
    public String toString() {
        return "StoredOauth[hidden]";
    }
}

package dev.postrider.endpoint;

import dev.postrider.base.crypto.Vault;
import dev.postrider.wire.egress.Header;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The headers of a request besides the standard ones.
 *
 * @param sealedForLog what an attempt stores of them: a {@link CustomHeaders} without the values of credentials
 */
@SuppressWarnings("ArrayRecordComponent")
public record ExtraHeaders(List<Header> headers, byte @Nullable [] sealedForLog) {
    public static final ExtraHeaders NONE = new ExtraHeaders(List.of(), null);

    public static ExtraHeaders of(List<Header> headers, Vault vault) {
        if (headers.isEmpty()) {
            return NONE;
        }
        List<Header> logged = headers.stream()
                .map(header -> CustomHeaders.isSensitive(header.name()) ? new Header(header.name(), "") : header)
                .toList();
        return new ExtraHeaders(headers, vault.sealJson(new CustomHeaders(logged)));
    }
}

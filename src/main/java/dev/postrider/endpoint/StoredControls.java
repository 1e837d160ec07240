package dev.postrider.endpoint;

import dev.postrider.base.db.Row;
import dev.postrider.base.error.ApiException;
import org.jspecify.annotations.Nullable;

/** An endpoint's optional controls, as they are stored. Opening and compiling them is left to whoever sends. */
@SuppressWarnings("ArrayRecordComponent")
public record StoredControls(
        @Nullable String filter,
        byte @Nullable [] transformation,
        byte @Nullable [] legacySignature,
        byte @Nullable [] oauth,
        byte @Nullable [] clientIdentity,
        @Nullable String caCertificate) {

    public static final StoredControls NONE = new StoredControls(null, null, null, null, null, null);

    /** For a setting that shapes HTTP requests. */
    public static void requireRequests(Endpoint endpoint) {
        if (endpoint.polling) {
            throw ApiException.badRequest(
                    "not_supported", "This does not apply to a polling endpoint, which is sent no requests.");
        }
    }

    public boolean isEmpty() {
        return filter == null
                && transformation == null
                && legacySignature == null
                && oauth == null
                && clientIdentity == null
                && caCertificate == null;
    }

    static StoredControls of(Row row) {
        StoredControls controls = new StoredControls(
                row.textOrNull("filter"),
                row.bytesOrNull("transformation"),
                row.bytesOrNull("legacy_signature"),
                row.bytesOrNull("oauth"),
                row.bytesOrNull("client_identity"),
                row.textOrNull("ca_certificate"));
        return controls.isEmpty() ? NONE : controls;
    }
}

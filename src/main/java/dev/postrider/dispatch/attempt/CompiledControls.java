package dev.postrider.dispatch.attempt;

import dev.postrider.endpoint.oauth.TokenCache;
import dev.postrider.endpoint.transformation.Transformation;
import dev.postrider.sandbox.filter.PayloadFilter;
import dev.postrider.wire.egress.TlsProfile;
import dev.postrider.wire.signing.LegacySignature;
import org.jspecify.annotations.Nullable;

/** An endpoint's controls at one revision, opened and compiled. */
record CompiledControls(
        @Nullable PayloadFilter filter,
        Transformation transformation,
        @Nullable LegacySignature legacySignature,
        @Nullable TlsProfile tls,
        @Nullable TokenCache tokens) {

    static final CompiledControls NONE = new CompiledControls(null, Transformation.NONE, null, null, null);
}

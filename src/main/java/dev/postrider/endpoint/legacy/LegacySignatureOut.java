package dev.postrider.endpoint.legacy;

import dev.postrider.wire.signing.Encoding;
import dev.postrider.wire.signing.LegacyPreset;
import dev.postrider.wire.signing.LegacySignature;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "An endpoint's legacy signature scheme. Its secret is never shown.")
public record LegacySignatureOut(
        @Schema(description = "The preset that the other fields amount to, if any.") @Nullable
        LegacyPreset preset,

        @Schema(required = true, description = "The header that carries `value`.", examples = "X-Signature")
        String header,

        @Schema(required = true, description = "What is signed.", examples = "{timestamp}.{body}")
        String signs,

        @Schema(required = true, description = "How the signature is written.")
        Encoding encoding,

        @Schema(required = true, description = "The header's value.", examples = "t={timestamp},v1={signature}")
        String value,

        @Schema(description = "The header that carries the event type.") @Nullable
        String eventHeader,

        @Schema(description = "The header that carries the id.") @Nullable
        String idHeader) {

    static LegacySignatureOut of(LegacySignature scheme) {
        LegacyPreset preset = Stream.of(LegacyPreset.values())
                .filter(each -> each.withSecret(scheme.secret()).equals(scheme))
                .findFirst()
                .orElse(null);
        return new LegacySignatureOut(
                preset,
                scheme.header(),
                scheme.signs(),
                scheme.encoding(),
                scheme.value(),
                scheme.eventHeader(),
                scheme.idHeader());
    }
}

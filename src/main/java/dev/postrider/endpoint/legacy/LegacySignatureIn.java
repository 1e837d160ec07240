package dev.postrider.endpoint.legacy;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.Pasted;
import dev.postrider.base.text.Unseen;
import dev.postrider.wire.signing.Encoding;
import dev.postrider.wire.signing.InvalidFieldException;
import dev.postrider.wire.signing.LegacyPreset;
import dev.postrider.wire.signing.LegacySignature;
import jakarta.validation.constraints.NotNull;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(
        description = "A secret, with either a preset or all of `header`, `signs`, `encoding` and `value`.",
        examples = "{\"secret\": \"the secret that receivers already have\", \"preset\": \"github\"}")
public record LegacySignatureIn(
        @Schema(description = "The HMAC-SHA256 key is this text itself, neither trimmed nor decoded.") @NotNull
        String secret,

        @Schema(description = "A well-known sender's scheme.") @Nullable
        LegacyPreset preset,

        @Schema(description = "The header that carries `value`.", examples = "X-Signature") @Pasted @Nullable
        String header,

        @Schema(
                description = "What is signed: one {body}, and any of {id} and {timestamp}.",
                examples = "{timestamp}.{body}")
        @Nullable
        String signs,

        @Schema(description = "How the signature is written.") @Nullable
        Encoding encoding,

        @Schema(
                description = "The header's value: one {signature}, and any of {id} and {timestamp}.",
                examples = "t={timestamp},v1={signature}")
        @Pasted
        @Nullable
        String value,

        @Schema(description = "A header to carry the event type.", examples = "X-Event") @Pasted @Nullable
        String eventHeader,

        @Schema(
                description = "A header to carry the message's eventId, or its id if it has none.",
                examples = "X-Delivery")
        @Pasted
        @Nullable
        String idHeader) {

    LegacySignature toSignature() {
        if (preset != null
                && Stream.of(header, signs, encoding, value, eventHeader, idHeader)
                        .anyMatch(Objects::nonNull)) {
            throw ApiException.invalidField(
                    "preset", "cannot be given together with header, signs, encoding, value, eventHeader or idHeader");
        }
        try {
            return preset != null
                    ? preset.withSecret(secret)
                    : new LegacySignature(
                            secret,
                            given("header", header),
                            ApiException.parsing("signs", () -> Unseen.refuse(given("signs", signs))),
                            given("encoding", encoding),
                            given("value", value),
                            eventHeader,
                            idHeader);
        } catch (InvalidFieldException e) {
            throw ApiException.invalidField(e.field(), e.problem());
        }
    }

    @Override
    public String toString() {
        return "LegacySignatureIn[hidden]";
    }

    private static <T> T given(String field, @Nullable T value) {
        if (value == null) {
            throw ApiException.invalidField(field, "is required unless there is a preset");
        }
        return value;
    }
}

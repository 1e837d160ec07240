package dev.postrider.eventtype;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.error.ErrorBody;
import dev.postrider.base.json.Counted;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.Rules;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(
        description = "A kind of message that endpoints can subscribe to.",
        examples =
                "{\"name\": \"order.refunded\", \"description\": \"An order was refunded.\", \"schemas\": {\"1\": {\"type\": \"object\"}}}")
public record EventTypeIn(
        @Schema(description = "Required on POST. PUT and PATCH take it from the path.", examples = "order.paid")
        @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE)
        @Nullable
        String name,

        @Schema(description = "What it means, for your customers.", examples = "An order was paid in full.")
        @NotNull
        @Size(max = 65_536)
        @Pattern(regexp = Rules.PROSE, message = Rules.PROSE_MESSAGE)
        String description,

        @Schema(description = "An archived type is not listed, and cannot be added to a filter.") @Nullable
        Boolean archived,

        @Schema(description = "Marks it as on its way out.") @Nullable
        Boolean deprecated,

        @Schema(
                type = SchemaType.OBJECT,
                implementation = Object.class,
                description = "A JSON Schema (draft 7) per version. Examples are taken from version 1.",
                examples = "{\"1\": {\"type\": \"object\", \"examples\": [{\"amount\": 100}]}}")
        @Counted(upTo = Json.MOST_VALUES)
        @Nullable
        Map<String, @NotNull JsonNode> schemas,

        @Schema(description = "The heading that it is listed under.", examples = "orders")
        @Size(max = 256)
        @Pattern(regexp = Rules.PROSE, message = Rules.PROSE_MESSAGE)
        @Nullable
        String groupName,

        @Schema(description = "Only portal tokens with one of these flags see it.") @Size(max = 100) @Nullable
        List<@NotNull @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE) String> featureFlags,

        @Schema(description = "The older form of featureFlags.", deprecated = true)
        @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE)
        @Nullable
        String featureFlag) {

    public String requireName() {
        if (name == null) {
            throw ApiException.invalid(
                    ErrorBody.Problem.badJson(List.of("body", "name"), "is required, and must not be null"));
        }
        return name;
    }

    public @Nullable List<String> flags() {
        return featureFlags != null && !featureFlags.isEmpty()
                ? Rules.distinct(featureFlags)
                : featureFlag == null ? null : List.of(featureFlag);
    }
}

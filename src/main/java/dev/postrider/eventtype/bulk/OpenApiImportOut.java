package dev.postrider.eventtype.bulk;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.RawJson;
import dev.postrider.eventtype.EventTypeIn;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EventTypeImportOpenApiOut", description = "What an import did, or in a dry run would do.")
public record OpenApiImportOut(
        @Schema(required = true, description = "The changes.")
        Changes data) {

    @Schema(name = "EventTypeImportOpenApiOutData", description = "The changes of an import.")
    public record Changes(
            @Schema(
                    required = true,
                    description = "The event types that the document has.",
                    examples = "[\"order.shipped\"]")
            List<String> modified,

            @Schema(required = true, description = "The event types that replaceAll archives.")
            List<String> archived,

            @Schema(name = "to_modify", description = "In a dry run, the event types as they would be.")
            @JsonProperty("to_modify")
            @Nullable
            List<Preview> toModify) {}

    @Schema(name = "EventTypeFromOpenApi", description = "An event type as a document describes it.")
    public record Preview(
            @Schema(required = true, description = "Its name.", examples = "order.shipped")
            String name,

            @Schema(required = true, description = "What it means.")
            String description,

            @Schema(required = true, description = "Whether it is on its way out.")
            boolean deprecated,

            @Schema(description = "A JSON Schema per version.") @Nullable
            RawJson schemas,

            @Schema(description = "The heading that it is listed under.") @Nullable
            String groupName,

            @Schema(description = "Only portal tokens with one of these flags see it.") @Nullable
            List<String> featureFlags,

            @Schema(description = "The first of featureFlags.", deprecated = true) @Nullable
            String featureFlag) {

        static Preview of(String name, EventTypeIn type) {
            List<String> flags = type.flags();
            return new Preview(
                    name,
                    type.description(),
                    requireNonNullElse(type.deprecated(), false),
                    type.schemas() == null ? null : new RawJson(Json.bytes(type.schemas())),
                    type.groupName(),
                    flags,
                    flags == null ? null : flags.get(0));
        }
    }
}

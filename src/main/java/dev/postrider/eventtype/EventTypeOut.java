package dev.postrider.eventtype;

import dev.postrider.base.db.Row;
import dev.postrider.base.json.RawJson;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "A kind of message that endpoints can subscribe to.")
public record EventTypeOut(
        @Schema(required = true, description = "Its name.", examples = "order.paid")
        String name,

        @Schema(required = true, description = "What it means.", examples = "An order was paid in full.")
        String description,

        @Schema(required = true, description = "Whether it is archived.")
        boolean archived,

        @Schema(required = true, description = "Whether it is on its way out.")
        boolean deprecated,

        @Schema(description = "A JSON Schema per version. Null in a list without `with_content`.") @Nullable
        RawJson schemas,

        @Schema(description = "The heading that it is listed under.", examples = "orders") @Nullable
        String groupName,

        @Schema(description = "Only portal tokens with one of these flags see it.") @Nullable
        List<String> featureFlags,

        @Schema(description = "The first of featureFlags.", deprecated = true) @Nullable
        String featureFlag,

        @Schema(required = true, description = "When it was created.")
        Instant createdAt,

        @Schema(required = true, description = "When it last changed.")
        Instant updatedAt) {

    public static EventTypeOut of(EventType type) {
        return new EventTypeOut(
                type.name,
                type.description,
                type.archived,
                type.deprecated,
                type.schemas != null ? RawJson.of(type.schemas) : null,
                type.groupName,
                type.featureFlags,
                type.featureFlags == null ? null : type.featureFlags.get(0),
                type.createdAt,
                type.updatedAt);
    }

    static EventTypeOut of(Row row) {
        String schemas = row.textOrNull("schemas");
        List<String> flags = row.textsOrNull("feature_flags");
        return new EventTypeOut(
                row.text("name"),
                row.text("description"),
                row.flag("archived"),
                row.flag("deprecated"),
                schemas == null ? null : RawJson.of(schemas),
                row.textOrNull("group_name"),
                flags,
                flags == null ? null : flags.get(0),
                row.instant("created_at"),
                row.instant("updated_at"));
    }
}

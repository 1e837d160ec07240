package dev.postrider.eventtype.bulk;

import dev.postrider.base.json.ImportBody;
import dev.postrider.base.json.RawJson;
import dev.postrider.base.json.RawText;
import dev.postrider.tenancy.idempotency.DryRunnable;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(
        name = "EventTypeImportOpenApiIn",
        description = "An OpenAPI document of at most 16 MiB, in exactly one of spec and specRaw.",
        examples =
                "{\"spec\": {\"openapi\": \"3.1.0\", \"webhooks\": {\"order.shipped\": {\"post\": {\"description\": \"An order left the warehouse.\"}}}}}")
public record OpenApiImportIn(
        @Schema(type = SchemaType.OBJECT, implementation = Object.class, description = "The document as JSON.")
        @Nullable
        RawJson spec,

        @Schema(
                type = SchemaType.STRING,
                implementation = String.class,
                description = "The document as YAML or JSON text.")
        @Nullable
        RawText specRaw,

        @Schema(description = "Change nothing, and say what would change.") @Nullable
        Boolean dryRun,

        @Schema(description = "Archive the event types that the document does not have.") @Nullable
        Boolean replaceAll)
        implements DryRunnable, ImportBody {}

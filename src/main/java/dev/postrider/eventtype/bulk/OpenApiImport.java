package dev.postrider.eventtype.bulk;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.json.Bodies;
import dev.postrider.base.json.ImportBody;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.RawJson;
import dev.postrider.base.json.RawText;
import dev.postrider.base.json.Rules;
import dev.postrider.eventtype.EventType;
import dev.postrider.eventtype.EventTypeBatches;
import dev.postrider.eventtype.EventTypeIn;
import dev.postrider.eventtype.EventTypes;
import dev.postrider.eventtype.SchemaTime;
import dev.postrider.tenancy.access.Caller;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

@Singleton
final class OpenApiImport {
    private final EventTypes types;
    private final EventTypeBatches batches;
    private final Bodies bodies;
    private final Sql sql;

    OpenApiImport(EventTypes types, EventTypeBatches batches, Bodies bodies, Sql sql) {
        this.batches = batches;
        this.types = types;
        this.bodies = bodies;
        this.sql = sql;
    }

    /** Call it inside a transaction. */
    OpenApiImportOut run(Caller caller, OpenApiImportIn in, OpenApiWebhooks webhooks) {
        return run(caller, in, webhooks, new SchemaTime(sql, SchemaTime.OF_AN_IMPORT));
    }

    OpenApiImportOut run(Caller caller, OpenApiImportIn in, OpenApiWebhooks webhooks, SchemaTime time) {
        boolean dryRun = requireNonNullElse(in.dryRun(), false);
        types.lock(caller);
        List<OpenApiImportOut.Preview> previews = new ArrayList<>();
        EventTypeBatches.Puts puts = batches.puts(caller, time);
        Set<String> names = webhooks.forEach((name, webhook) -> {
            Optional<EventType> existing = types.find(caller, name);
            EventTypeIn type = existing.map(old -> merged(old, webhook.type(), webhooks.budget()))
                    .orElse(webhook.type());
            if (dryRun) {
                time.spend(webhook.place(), () -> {
                    if (existing.isEmpty()) {
                        Rules.requireFitForPath("name", name);
                    }
                    return EventTypes.checkedSchemas(
                            type, existing.map(old -> old.validatePayloads).orElse(false));
                });
                existing.ifPresent(old -> spendOnLabels(old, webhooks.budget()));
                previews.add(OpenApiImportOut.Preview.of(name, type));
            } else {
                puts.add(type, webhook.place());
            }
            EventTypes.releaseLoaded();
        });
        puts.flush();
        List<String> archived = requireNonNullElse(in.replaceAll(), false)
                ? types.liveNames(caller).stream()
                        .filter(name -> !names.contains(name))
                        .toList()
                : List.of();
        for (String name : dryRun ? List.<String>of() : archived) {
            types.delete(caller, name, false);
            EventTypes.releaseLoaded();
        }
        return new OpenApiImportOut(
                new OpenApiImportOut.Changes(List.copyOf(names), archived, dryRun ? previews : null));
    }

    /** Call it before the transaction, since large YAML takes longer than one may stay idle. */
    OpenApiWebhooks read(OpenApiImportIn in) {
        RawJson json = in.spec();
        RawText raw = in.specRaw();
        if (json != null && raw == null) {
            int bytes = requireSmall(json.bytes().length);
            return new OpenApiWebhooks(
                    new JsonDocument(json.bytes(), bytes), bytes, FieldLocation.BODY.at("spec"), bodies);
        }
        if (json == null && raw != null) {
            int bytes = requireSmall(ApiException.parsing("specRaw", raw::length));
            return new OpenApiWebhooks(
                    ApiException.parsing("specRaw", () -> DocumentText.parse(raw, bytes)),
                    bytes,
                    FieldLocation.BODY.at("specRaw"),
                    bodies);
        }
        throw ApiException.badRequest("generic_error", "Give the OpenAPI document in exactly one of spec and specRaw.");
    }

    private static int requireSmall(int documentBytes) {
        if (documentBytes > ImportBody.MOST_DOCUMENT_BYTES) {
            throw ApiException.tooLarge("The document has " + documentBytes + " bytes, and may have at most 16 MiB ("
                    + ImportBody.MOST_DOCUMENT_BYTES + ").");
        }
        return documentBytes;
    }

    /** What the document does not speak of stays, so that an import cannot uncover a type that a flag hides. */
    private static EventTypeIn merged(EventType old, EventTypeIn imported, ImportBudget budget) {
        Map<String, JsonNode> schemas = new LinkedHashMap<>();
        Map<String, JsonNode> given = requireNonNullElse(imported.schemas(), Map.of());
        if (old.schemas != null) {
            Json.compactTree(old.schemas).forEachEntry((version, schema) -> {
                if (!given.containsKey(version)) {
                    budget.spend(version.length(), 0);
                    budget.spendOn(schema);
                }
                schemas.put(version, schema);
            });
        }
        schemas.putAll(given);
        boolean namesFlags = imported.featureFlags() != null || imported.featureFlag() != null;
        return new EventTypeIn(
                imported.name(),
                imported.description(),
                false,
                imported.deprecated(),
                schemas.isEmpty() ? null : schemas,
                imported.groupName() != null ? imported.groupName() : old.groupName,
                namesFlags ? imported.flags() : old.featureFlags,
                null);
    }

    /** A preview holds these, though the document need not have them. */
    private static void spendOnLabels(EventType old, ImportBudget budget) {
        budget.spend(requireNonNullElse(old.groupName, "").length(), 0);
        requireNonNullElse(old.featureFlags, List.<String>of()).forEach(flag -> budget.spend(flag.length(), 1));
    }
}

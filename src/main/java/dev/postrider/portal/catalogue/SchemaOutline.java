package dev.postrider.portal.catalogue;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.postrider.base.json.Json;
import dev.postrider.eventtype.StoredSchemas;
import io.quarkus.qute.RawString;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * As much of an event type's description and schemas as one page can show.
 *
 * @param cut whether there are more versions or examples than these
 */
public record SchemaOutline(RawString description, List<Version> versions, List<String> examples, boolean cut) {
    /** It is cut if it has more fields than these. */
    public record Version(String name, List<SchemaField> fields, boolean cut, String source) {}

    private static final int MOST_PARTS = 50;
    private static final int MOST_FIELDS_EACH = 300;
    private static final int MOST_FIELDS = 1000;

    /** More than the largest schema of real fields has. Denser JSON is shown only as its source. */
    private static final int MOST_TOKENS = 50_000;

    static SchemaOutline of(String description, StoredSchemas schemas) {
        Markdown markdown = new Markdown();
        RawString described = markdown.html(description);
        Map<String, String> sources = schemas.versions(MOST_PARTS + 1);
        List<Version> versions = new ArrayList<>();
        int room = MOST_FIELDS;
        for (Map.Entry<String, String> source :
                sources.entrySet().stream().limit(MOST_PARTS).toList()) {
            Optional<JsonNode> schema = treeIfSmall(source.getValue());
            SchemaFields fields = new SchemaFields(
                    schema.orElse(MissingNode.getInstance()), Math.min(room, MOST_FIELDS_EACH), markdown);
            room -= fields.rows().size();
            versions.add(new Version(
                    source.getKey(),
                    fields.rows(),
                    fields.cut(),
                    schema.map(JsonNode::toString).orElse(source.getValue())));
        }
        List<String> examples = schemas.examples(MOST_PARTS + 1);
        return new SchemaOutline(
                described,
                versions,
                examples.stream()
                        .limit(MOST_PARTS)
                        .map(example ->
                                treeIfSmall(example).map(JsonNode::toString).orElse(example))
                        .toList(),
                sources.size() > MOST_PARTS || examples.size() > MOST_PARTS);
    }

    /** A tree also writes characters such as emoji as themselves, where the stored text has escapes. */
    private static Optional<JsonNode> treeIfSmall(String json) {
        try (JsonParser parser = Json.MAPPER.createParser(json)) {
            for (int tokens = 0; parser.nextToken() != null; tokens++) {
                if (tokens == MOST_TOKENS) {
                    return Optional.empty();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Optional.of(Json.tree(json));
    }
}

package dev.postrider.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Bodies;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.RawJson;
import dev.postrider.eventtype.bulk.PastedJson;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "event-type", description = "Import event types.", subcommands = EventTypeCommand.Import.class)
public final class EventTypeCommand {
    /** As much of a file as tells an export from an OpenAPI document. */
    private record Export(
            @Nullable String openapi, @Nullable List<Named> eventTypes) {}

    private record Named(@Nullable String name) {}

    @Command(name = "import", description = "Create or update event types from a file, all or none, with an API key.")
    static final class Import extends ClientCommand {
        @Parameters(
                paramLabel = "FILE",
                converter = PastedArguments.Verbatim.class,
                description =
                        "An OpenAPI document in JSON or YAML, or an environment export, of at most 16 MiB. Give - for standard input.")
        String file;

        @Option(names = "--dry-run", description = "Change nothing, and say what would change.")
        boolean dryRun;

        @Option(names = "--replace-all", description = "Archive the event types that the document does not have.")
        boolean replaceAll;

        @Option(names = "--charset", paramLabel = "NAME", description = BodyInput.CHARSET)
        @Nullable
        Charset charset;

        @Override
        public void run() {
            byte[] text = BodyInput.readDocument(file, charset);
            boolean isJson = PastedJson.isMeant(text);
            if (isJson) {
                makeStrict(text);
            }
            List<Named> exported = isJson ? exportedTypes(text) : null;
            JsonNode changes = exported != null ? importExport(text, exported) : importDocument(text, isJson);
            output.result(changes, () -> {
                print(dryRun ? "Would import " : "Imported ", changes.at("/data/modified"));
                print(dryRun ? "Would archive " : "Archived ", changes.at("/data/archived"));
            });
        }

        /** Here and not on the server, since only then can an export be told from an OpenAPI document. */
        private static void makeStrict(byte[] json) {
            try {
                PastedJson.makeStrict(json);
            } catch (IllegalArgumentException e) {
                throw new CommandFailure(Exit.USAGE, "The document " + e.getMessage() + ".");
            }
        }

        private JsonNode importDocument(byte[] text, boolean isJson) {
            return server.asTenant()
                    .post(
                            "/api/v1/event-type/import/openapi",
                            fields(
                                    isJson ? "spec" : "specRaw",
                                    isJson ? new RawJson(text) : new String(text, UTF_8),
                                    "dryRun",
                                    dryRun,
                                    "replaceAll",
                                    replaceAll));
        }

        /** Its route answers nothing, so the result is made here, in the other route's shape. */
        private JsonNode importExport(byte[] json, List<Named> types) {
            if (dryRun || replaceAll) {
                throw new CommandFailure(
                        Exit.USAGE, "--dry-run and --replace-all are for an OpenAPI document, and this is an export.");
            }
            server.asTenant().post("/api/v1/environment/import", new RawJson(json));
            return Json.MAPPER.valueToTree(Map.of(
                    "data", fields("modified", types.stream().map(Named::name).toList(), "archived", List.of())));
        }

        private void print(String what, JsonNode names) {
            names.forEach(name -> output.line(what + name.asText()));
        }

        private static @Nullable List<Named> exportedTypes(byte[] json) {
            try (JsonParser parser = Bodies.IMPORTS.createParser(json)) {
                Export export = Json.MAPPER.readValue(parser, Export.class);
                return export.openapi() == null ? export.eventTypes() : null;
            } catch (IOException otherShape) {
                return null;
            }
        }
    }
}

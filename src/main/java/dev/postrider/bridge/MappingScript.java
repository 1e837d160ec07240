package dev.postrider.bridge;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.json.Json;
import dev.postrider.base.json.RawJson;
import dev.postrider.bridge.config.Section;
import dev.postrider.bridge.source.Received;
import dev.postrider.sandbox.script.ScriptFailure;
import dev.postrider.sandbox.script.Scripts;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jboss.logging.Logger;

/** Makes {@code {appId, message}} of a message that has another shape, in the sandbox of transformations. */
final class MappingScript {
    private static final Logger LOG = Logger.getLogger(MappingScript.class);

    /** Gives the script's handler the calling convention of a transformation. It adds no line before the script. */
    private static final String ADAPTER = """
            var handler = ((load) => async (call) => { \
            const map = load(); \
            if (typeof map !== "function") throw "the script must define a function named handler"; \
            if (call.eventType === "load") return {}; \
            let input = call.payload; \
            try { if (call.eventType === "json") input = JSON.parse(input); } catch (e) { \
            throw e instanceof SyntaxError ? "its input is not valid JSON; for other text, set format: string" : e; } \
            const result = await map(input, call.transformationsParams); \
            if (result === null) return {cancel: true}; \
            if (typeof result !== "object") throw "handler must return {appId, message}, or null to skip the message"; \
            return {payload: JSON.stringify(result)}; \
            })((handler) => {{ %s
            ;return handler; }})""";

    private final String code;
    private final String format;

    private MappingScript(String code, String format) {
        this.code = ADAPTER.formatted(code);
        this.format = format;
    }

    /** Runs the script's top level once, so that one that cannot work is found before it refuses every message. */
    static MappingScript read(Section sender) {
        boolean verbose = sender.isSection("transformation");
        Section section = verbose ? sender.section("transformation") : sender;
        String key = verbose ? "src" : "transformation";
        String code = section.script(key);
        MappingScript script = new MappingScript(code, verbose ? section.choice("format", "json", "string") : "json");
        try {
            Scripts.checkSyntax(code);
            script.run("load", RawJson.EMPTY, new byte[0]);
        } catch (ScriptFailure e) {
            throw section.scriptMistake(key, String.valueOf(e.getMessage()));
        }
        return script;
    }

    /** Empty for a message that the script skips. */
    Optional<byte[]> map(byte[] utf8, Received message) throws Unsendable {
        try {
            Scripts.Result result = run(format, new RawJson(Json.bytes(message.metadata())), utf8);
            log(result.logs(), message);
            return result.fields().path("cancel").asBoolean()
                    ? Optional.empty()
                    : Optional.of(requireNonNullElse(result.body(), utf8));
        } catch (ScriptFailure e) {
            log(e.logs(), message);
            throw new Unsendable("the script failed: " + e.getMessage());
        }
    }

    private Scripts.Result run(String mode, RawJson metadata, byte[] utf8) throws ScriptFailure {
        return Scripts.run(code, new Scripts.Webhook("", "", mode, Map.of(), metadata), utf8, false);
    }

    private static void log(List<String> lines, Received message) {
        lines.forEach(line -> LOG.infof("The script says of %s: %s", message.place(), line));
    }
}

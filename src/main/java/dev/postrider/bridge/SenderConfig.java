package dev.postrider.bridge;

import dev.postrider.bridge.config.Section;
import dev.postrider.bridge.source.Input;
import dev.postrider.dispatch.telemetry.Printable;
import org.jspecify.annotations.Nullable;

/** One input, and the server that its messages go to. */
public record SenderConfig(
        String name, Input input, @Nullable MappingScript script, BatchClient output, int batchSize) {

    static SenderConfig read(Section sender) {
        String name = sender.text("name");
        if (name.length() > 256 || !name.equals(Printable.of(name))) {
            throw sender.mistake("name", "must be one line of at most 256 characters");
        }
        return new SenderConfig(
                name,
                Inputs.read(sender.requiredSection("input"), sender.section("dead_letter")),
                sender.has("transformation") ? MappingScript.read(sender) : null,
                BatchClient.read(sender.section("output")),
                sender.number("batch_size", 1, 1000, 500));
    }

    public String describe() {
        return "%s: %s%s, up to %d at a time, to %s"
                .formatted(name, input.describe(), script == null ? "" : ", through a script", batchSize, output.url());
    }
}

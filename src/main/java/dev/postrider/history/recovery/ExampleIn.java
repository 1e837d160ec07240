package dev.postrider.history.recovery;

import dev.postrider.base.json.Rules;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EventExampleIn", description = "Which example to send.")
public record ExampleIn(
        @Schema(description = "An event type whose schema has examples, or `svix.ping`.", examples = "svix.ping")
        @NotNull
        @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE)
        String eventType,

        @Schema(description = "Which of its examples, counting from 0.") @Min(0) @Nullable
        Integer exampleIndex) {}

package dev.postrider.cli.client;

import static dev.postrider.cli.client.ApiClient.path;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.BodyCharsets;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.RawJson;
import dev.postrider.base.text.Unseen;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "send", description = "Send a message with an API key, and print its id.")
public final class SendCommand extends ClientCommand {
    @Parameters(index = "0", paramLabel = "APP", description = "The application's id or uid.")
    String app;

    @Parameters(index = "1", paramLabel = "EVENT_TYPE", description = "Such as order.paid.")
    String eventType;

    @Parameters(
            index = "2",
            arity = "0..1",
            defaultValue = "-",
            paramLabel = "PAYLOAD",
            converter = PastedArguments.Verbatim.class,
            description = "A JSON object. " + BodyInput.FROM)
    String source;

    @Option(names = "--charset", paramLabel = "NAME", description = BodyInput.CHARSET)
    @Nullable
    Charset charset;

    @Option(names = "--event-id", paramLabel = "ID", description = "Your own id for the message.")
    @Nullable
    String eventId;

    @Option(names = "--channel", split = ",", paramLabel = "NAME", description = "Its channels.")
    @Nullable
    List<String> channels;

    @Option(names = "--tag", split = ",", paramLabel = "NAME", description = "Its tags.")
    @Nullable
    List<String> tags;

    @Option(
            names = "--ordering-key",
            converter = PastedArguments.Verbatim.class,
            paramLabel = "KEY",
            description = "Its line on ordered endpoints.")
    @Nullable
    String orderingKey;

    @Option(
            names = "--idempotency-key",
            paramLabel = "KEY",
            description = "Makes it safe to run the command again within a day.")
    @Nullable
    String idempotencyKey;

    @Override
    public void run() {
        if (idempotencyKey != null && !idempotencyKey.matches("[ -~]+")) {
            throw new CommandFailure(
                    Exit.USAGE, "--idempotency-key must be printable ASCII" + Unseen.hint(idempotencyKey) + ".");
        }
        JsonNode message = server.asTenant()
                .post(
                        path("/api/v1/app/%s/msg", app),
                        fields(
                                "eventType",
                                eventType,
                                "payload",
                                payload(),
                                "eventId",
                                eventId,
                                "channels",
                                channels,
                                "tags",
                                tags,
                                "orderingKey",
                                orderingKey),
                        idempotencyKey);
        output.result(message, () -> output.line(message.path("id").asText()));
    }

    /** Checked here, because it is pasted into the request as it is. */
    private RawJson payload() {
        byte[] json;
        try {
            json = BodyCharsets.toUtf8(BodyInput.read(source), charset == null ? null : "charset=" + charset.name());
        } catch (ApiException e) {
            throw bad("is not valid " + requireNonNullElse(charset, UTF_8)
                    + " text. Name its encoding with --charset, such as windows-1252");
        }
        try (JsonParser parser = Json.MAPPER.createParser(json)) {
            JsonToken first = parser.nextToken();
            if (first != JsonToken.START_OBJECT) {
                throw bad(first == null ? "is empty" : "must be a JSON object, in braces");
            }
            if (parser.skipChildren().nextToken() != null) {
                throw bad("holds more than one JSON value. Send each as a message of its own");
            }
            return new RawJson(json);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw bad("is not JSON%s: %s%s"
                    .formatted(
                            at == null ? "" : " at line %d, column %d".formatted(at.getLineNr(), at.getColumnNr()),
                            e.getOriginalMessage()
                                    .replaceFirst(
                                            "(?s)(: enable `| \\(start marker| \\(not recognized| \\(for \\w+ starting).*",
                                            ""),
                            source.matches("[^-@{].*") ? ". To send a file, write @FILE" : ""));
        } catch (IOException e) {
            throw bad("is not JSON: " + e.getMessage());
        }
    }

    private static CommandFailure bad(String fault) {
        return new CommandFailure(Exit.USAGE, "The payload " + fault + ".");
    }
}

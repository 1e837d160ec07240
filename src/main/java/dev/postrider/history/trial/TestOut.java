package dev.postrider.history.trial;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.postrider.base.error.ApiException;
import dev.postrider.dispatch.attempt.AttemptOutcome;
import dev.postrider.dispatch.attempt.ResponseText;
import dev.postrider.endpoint.HeadersOut;
import dev.postrider.endpoint.transformation.ScriptOutput;
import dev.postrider.wire.egress.Header;
import dev.postrider.wire.egress.RequestOutcome;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EndpointTestOut", description = "A test request, and what came of it.")
public record TestOut(
        @Schema(required = true, description = "How it ended.")
        Outcome outcome,

        @Schema(description = "Null if the transformation failed or canceled it.") @Nullable
        Request request,

        @Schema(description = "Null if no answer came.") @Nullable
        Response response,

        @Schema(description = "The kind of error, as in an attempt.", examples = "timeout") @Nullable
        String failure,

        @Schema(description = "What went wrong, when no answer came.") @Nullable
        String error,

        @Schema(required = true, description = "How long it took.", examples = "87")
        long durationMs) {

    @Schema(
            name = "EndpointTestOutcome",
            description =
                    "`succeeded` is a 2xx answer, `canceled` is the transformation's doing, and `signed` is a dry run.")
    public enum Outcome {
        SUCCEEDED,
        FAILED,
        CANCELED,
        SIGNED;

        @JsonValue
        public String wireName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Schema(name = "EndpointTestRequest", description = "A request as it was signed.")
    public record Request(
            @Schema(required = true, description = "Its method.", examples = "POST")
            String method,

            @Schema(
                    required = true,
                    description = "Its URL, without credentials.",
                    examples = "https://example.com/webhooks")
            String url,

            @Schema(required = true, description = "Its headers, by name.")
            Map<String, String> headers,

            @Schema(required = true, description = "The names of the headers whose values are not shown.")
            List<String> sensitive,

            @Schema(
                    description = "Its body. Null if a transformation made it and the caller may not see secrets.",
                    examples = "{\"success\": true}")
            @Nullable
            String body) {}

    @Schema(name = "EndpointTestResponse", description = "The receiver's answer.")
    public record Response(
            @Schema(required = true, description = "Its HTTP status.", examples = "200")
            int statusCode,

            @Schema(required = true, description = "Its headers, as pairs of name and value.")
            List<List<String>> headers,

            @Schema(
                    required = true,
                    description = "The first 20000 bytes of its body, in base64 if they are not UTF-8.",
                    examples = "ok")
            String body) {}

    /** Without the text that a script with variables had a say in. */
    TestOut withheld(String endpointUrl) {
        return new TestOut(
                outcome,
                request == null ? null : withheld(request, endpointUrl),
                response == null ? null : new Response(response.statusCode(), List.of(), ScriptOutput.WITHHELD),
                failure,
                error == null ? null : ScriptOutput.WITHHELD,
                durationMs);
    }

    private static Request withheld(Request request, String endpointUrl) {
        HeadersOut left = ScriptOutput.withhold(request.headers().entrySet().stream()
                .map(header -> new Header(header.getKey(), header.getValue()))
                .toList());
        return new Request(request.method(), endpointUrl, left.headers(), left.sensitive(), null);
    }

    static TestOut unsent(Outcome outcome, @Nullable Request request) {
        return new TestOut(outcome, request, null, null, null, 0);
    }

    static TestOut of(@Nullable Request request, AttemptOutcome outcome) {
        if (outcome instanceof AttemptOutcome.Unneeded) {
            return unsent(Outcome.CANCELED, null);
        }
        if (outcome instanceof AttemptOutcome.InOutage outage) {
            return unanswered(request, outage.exchange());
        }
        if (!(outcome instanceof AttemptOutcome.Attempted attempt)) {
            throw ApiException.overloaded();
        }
        RequestOutcome exchange = attempt.exchange();
        long millis = exchange.duration().toMillis();
        if (exchange instanceof RequestOutcome.Failed failed) {
            return unanswered(request, failed);
        }
        Response response = new Response(
                attempt.statusCode(),
                ResponseText.parseHeaders(requireNonNull(ResponseText.headers(exchange))),
                ResponseText.of(exchange));
        return new TestOut(
                attempt.succeeded() ? Outcome.SUCCEEDED : Outcome.FAILED, request, response, null, null, millis);
    }

    private static TestOut unanswered(@Nullable Request request, RequestOutcome.Failed failed) {
        return new TestOut(
                Outcome.FAILED,
                request,
                null,
                failed.failure().name().toLowerCase(Locale.ROOT),
                ResponseText.of(failed),
                failed.duration().toMillis());
    }
}

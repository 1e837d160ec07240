package dev.postrider.upgrade.data;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.Api;
import java.net.URI;
import java.util.List;
import java.util.Map;

/**
 * A request, and what the release answered.
 *
 * @param answer its JSON, or a piece of the text of a page
 */
record RecordedCall(Request request, int status, JsonNode answer) {
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Request(String caller, String method, String path, Map<String, String> headers, String body) {
        static Request get(String caller, String path) {
            return new Request(caller, "GET", path, null, null);
        }

        Api.Answer send(URI server, Map<String, String> tokens) {
            return new Api(server, tokens.get(caller)).call(method, path, body, headers == null ? Map.of() : headers);
        }
    }

    /** Makes the request again, and says how the answer differs. */
    List<String> replay(URI server, Map<String, String> tokens) {
        Api.Answer now = request.send(server, tokens);
        String place = request.method() + " " + request.path() + " ";
        if (now.status() != status) {
            return List.of(place + "answered " + status + ", and now " + now.status() + " " + now.text());
        }
        if (answer.isTextual()) {
            return now.text().contains(answer.asText()) ? List.of() : List.of(place + "no longer shows " + answer);
        }
        return Differences.between(answer, now.json()).stream()
                .map(place::concat)
                .toList();
    }
}

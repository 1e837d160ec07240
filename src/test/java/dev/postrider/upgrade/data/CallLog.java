package dev.postrider.upgrade.data;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.postrider.testing.Api;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Calls a release, and notes what it answers. */
final class CallLog {
    private final URI server;
    private final Map<String, String> tokens;
    private final List<RecordedCall> calls = new ArrayList<>();

    CallLog(URI server, Map<String, String> tokens) {
        this.server = server;
        this.tokens = tokens;
    }

    /** If fields are named it notes only those, for an answer whose others differ each time. */
    JsonNode call(RecordedCall.Request request, int status, String... fields) {
        JsonNode answer = request.send(server, tokens).expect(status);
        calls.add(new RecordedCall(
                request,
                status,
                fields.length == 0 ? answer : answer.<ObjectNode>deepCopy().retain(fields)));
        return answer;
    }

    JsonNode get(String caller, String path, String... fields) {
        return call(RecordedCall.Request.get(caller, path), 200, fields);
    }

    /** Notes a whole list, and gives one field of each row. */
    List<String> list(String caller, String path, String field) {
        JsonNode page = get(caller, path + (path.contains("?") ? "&" : "?") + "limit=250");
        assertThat(page.path("done").asBoolean()).as("%s fits on a page", path).isTrue();
        return page.path("data")
                .valueStream()
                .map(row -> row.path(field).asText())
                .toList();
    }

    /** Notes that a page of the portal shows a text, and nothing of its layout. */
    void page(String caller, String path, String text) {
        RecordedCall.Request request =
                new RecordedCall.Request(caller, "GET", path, Map.of("HX-Request", "true"), null);
        Api.Answer answer = request.send(server, tokens);
        assertThat(answer.text()).contains(text);
        calls.add(new RecordedCall(request, answer.status(), TextNode.valueOf(text)));
    }

    /** Gives the calls since it was last asked. */
    List<RecordedCall> take() {
        List<RecordedCall> taken = List.copyOf(calls);
        calls.clear();
        return taken;
    }
}

package dev.postrider.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import io.restassured.RestAssured;
import io.restassured.config.LogConfig;
import io.restassured.specification.RequestSpecification;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A client with one token, for a server in or outside this process. A body may be bytes, JSON text, or any object; in
 * JSON text, single quotes stand for double ones.
 */
public record Api(URI server, String token) {
    public record Answer(int status, String text, Map<String, String> headers) {
        public JsonNode json() {
            return Json.tree(text);
        }

        /** Checks the status, and gives the body. */
        public JsonNode expect(int expected) {
            assertThat(status).as(text).isEqualTo(expected);
            return text.isEmpty() ? Json.MAPPER.missingNode() : json();
        }

        /** Checks the status and the code of an error, and gives its detail. */
        public String expectError(int expected, String code) {
            assertThat(expect(expected).path("code").asText()).as(text).isEqualTo(code);
            return json().path("detail").asText();
        }

        /** Checks for a 422 about one field, such as {@code body.url}, and gives the cause. */
        public String expectInvalid(String location) {
            JsonNode problem = expect(422).path("detail").path(0);
            assertThat(problem.path("loc").valueStream().map(JsonNode::asText).collect(joining(".")))
                    .as(text)
                    .isEqualTo(location);
            return problem.path("msg").asText();
        }
    }

    public Answer get(String path) {
        return call("GET", path, null, Map.of());
    }

    public Answer post(String path, Object body) {
        return call("POST", path, body, Map.of());
    }

    public Answer put(String path, Object body) {
        return call("PUT", path, body, Map.of());
    }

    public Answer patch(String path, Object body) {
        return call("PATCH", path, body, Map.of());
    }

    public Answer delete(String path) {
        return call("DELETE", path, null, Map.of());
    }

    /** The rows of a list's first page. */
    public List<JsonNode> list(String path) {
        return get(path).expect(200).path("data").valueStream().toList();
    }

    /** One field of each row of a list's first page. */
    public List<String> list(String path, String field) {
        return list(path).stream().map(row -> row.path(field).asText()).toList();
    }

    public Api withToken(String other) {
        return new Api(server, other);
    }

    /** The path goes out as it is. A null token sends no credentials. */
    public Answer call(String method, String path, Object body, Map<String, String> headers) {
        RequestSpecification request = RestAssured.given()
                // Quarkus has it pretty-print every body, for validations that we do not use. That outweighs the
                // server's work.
                .config(RestAssured.config().logConfig(new LogConfig()))
                .urlEncodingEnabled(false)
                .redirects()
                .follow(false)
                .headers(headers);
        if (token != null) {
            request.header("Authorization", "Bearer " + token);
        }
        if (body != null) {
            request.contentType(headers.getOrDefault("Content-Type", "application/json"))
                    .body(bytes(body));
        }
        io.restassured.response.Response response = request.request(method, server + path);
        Map<String, String> received = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        response.headers().forEach(header -> received.put(header.getName(), header.getValue()));
        return new Answer(response.statusCode(), new String(response.asByteArray(), UTF_8), received);
    }

    public static byte[] bytes(Object body) {
        return body instanceof byte[] raw
                ? raw
                : body instanceof String text ? text.replace('\'', '"').getBytes(UTF_8) : Json.bytes(body);
    }
}

package dev.postrider.destination;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.testing.TestTenant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;

/** A destination with one retry, after a minute. */
public record TestDestination(TestTenant tenant, String app, String id) {
    public static final String SECRET = "a-secret-access-key";

    public static TestDestination create(TestTenant tenant, String app, String type, Map<String, ?> config) {
        TestDestination made = new TestDestination(
                tenant,
                app,
                tenant.api()
                        .post(app + "/destination", Map.of("type", type, "config", config))
                        .expect(201)
                        .path("id")
                        .asText());
        made.control("{'retrySchedule': [60]}");
        return made;
    }

    /** With a key, and a server in place of AWS. */
    public static Map<String, Object> atAws(String endpointUrl, String field, String place) {
        return new HashMap<>(Map.of(
                field,
                place,
                "region",
                "us-east-1",
                "accessKeyId",
                "AKIATEST",
                "secretAccessKey",
                SECRET,
                "endpointUrl",
                endpointUrl));
    }

    public static Map<String, Object> message(Object payload) {
        return Map.of("eventType", "a.b", "payload", payload);
    }

    public String path() {
        return app + "/destination/" + id;
    }

    public String endpoint() {
        return app + "/endpoint/" + id;
    }

    public JsonNode get() {
        return tenant.api().get(path()).expect(200);
    }

    public void control(String settings) {
        tenant.api().patch(endpoint() + "/delivery", settings).expect(200);
    }

    public void script(String body) {
        tenant.api()
                .patch(path() + "/transformation", Map.of("code", "function handler(input) { " + body + " }"))
                .expect(200);
    }

    /** As one batch. Gives their ids. */
    public List<String> send(Object... messages) {
        control("{'paused': true}");
        List<String> ids =
                Stream.of(messages).map(message -> tenant.send(app, message)).toList();
        control("{'paused': false}");
        return ids;
    }

    public List<String> sendSmall(int count) {
        return send(Stream.generate(() -> message(Map.of())).limit(count).toArray());
    }

    /** What the message's only attempt says. */
    public String awaitResponse(String messageId) {
        return tenant.awaitAttempts(app, messageId, 1).get(0).path("response").asText();
    }

    public JsonNode await(String messageId, String status) {
        try {
            return tenant.awaitDelivery(endpoint(), messageId, status);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("The destination is " + get(), e);
        }
    }
}

package dev.postrider.outbox.operational;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.stream.Stream;

public enum OperationalEventType {
    ENDPOINT_CREATED("endpoint.created"),
    ENDPOINT_UPDATED("endpoint.updated"),
    ENDPOINT_DELETED("endpoint.deleted"),
    ENDPOINT_ENABLED("endpoint.enabled"),
    ENDPOINT_DISABLED("endpoint.disabled"),
    /** This and the next go only to endpoints that name them: see {@code postrider.withholds}. */
    ENDPOINT_FAILING("endpoint.failing"),
    ENDPOINT_RECOVERED("endpoint.recovered"),
    ATTEMPT_FAILING("message.attempt.failing"),
    ATTEMPT_EXHAUSTED("message.attempt.exhausted"),
    ATTEMPT_RECOVERED("message.attempt.recovered"),
    TASK_FINISHED("background_task.finished");

    @JsonValue
    public final String wireName;

    OperationalEventType(String wireName) {
        this.wireName = wireName;
    }

    public static List<String> names() {
        return Stream.of(values()).map(type -> type.wireName).toList();
    }
}

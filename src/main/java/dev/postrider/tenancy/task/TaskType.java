package dev.postrider.tenancy.task;

import com.fasterxml.jackson.annotation.JsonValue;
import jakarta.persistence.EnumeratedValue;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "BackgroundTaskType", description = "What a task does. Only the operator sees operator.* tasks.")
public enum TaskType {
    RECOVER("endpoint.recover"),
    /** Shown as a recovery, because the SDKs cannot read a list of tasks that has a type which they do not know. */
    REPAIR("endpoint.recover", "endpoint.repair"),
    REPLAY_MISSING("endpoint.replay"),
    BULK_REPLAY("endpoint.bulk-replay"),
    PURGE_CONTENT("application.purge_content"),
    APPLICATION_STATS("application.stats"),
    EVENT_TYPE_USAGE("event-type.aggregate"),
    BROADCAST("message.broadcast"),
    RECOVER_ALL("operator.recover"),
    RETRY_ALL("operator.retry-now"),
    REENCRYPT("operator.reencrypt");

    @JsonValue
    public final String wireName;

    @EnumeratedValue
    final String storedName;

    TaskType(String name) {
        this(name, name);
    }

    TaskType(String wireName, String storedName) {
        this.wireName = wireName;
        this.storedName = storedName;
    }

    static TaskType stored(String name) {
        return Stream.of(values())
                .filter(type -> type.storedName.equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** Of all the types that are shown as this one is. */
    List<String> storedNames() {
        return Stream.of(values())
                .filter(type -> type.wireName.equals(wireName))
                .map(type -> type.storedName)
                .toList();
    }
}

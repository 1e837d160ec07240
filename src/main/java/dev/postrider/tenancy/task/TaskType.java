package dev.postrider.tenancy.task;

import com.fasterxml.jackson.annotation.JsonValue;
import jakarta.persistence.EnumeratedValue;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "BackgroundTaskType", description = "What a task does. Only the operator sees operator.* tasks.")
public enum TaskType {
    RECOVER("endpoint.recover"),
    REPLAY_MISSING("endpoint.replay"),
    BULK_REPLAY("endpoint.bulk-replay"),
    PURGE_CONTENT("application.purge_content"),
    APPLICATION_STATS("application.stats"),
    EVENT_TYPE_USAGE("event-type.aggregate"),
    BROADCAST("message.broadcast"),
    RECOVER_ALL("operator.recover"),
    REENCRYPT("operator.reencrypt");

    @JsonValue
    @EnumeratedValue
    public final String wireName;

    TaskType(String wireName) {
        this.wireName = wireName;
    }
}

package dev.postrider.tenancy.task;

import com.fasterxml.jackson.annotation.JsonValue;
import jakarta.persistence.EnumeratedValue;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "BackgroundTaskStatus", description = "A failed task says why in data.error.")
public enum TaskStatus {
    RUNNING("running"),
    FINISHED("finished"),
    FAILED("failed");

    @JsonValue
    @EnumeratedValue
    public final String wireName;

    TaskStatus(String wireName) {
        this.wireName = wireName;
    }
}

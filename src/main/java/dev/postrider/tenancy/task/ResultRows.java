package dev.postrider.tenancy.task;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Json;
import java.util.ArrayList;
import java.util.List;

/** A task's list of results. It stops growing where it would no longer fit in an operational webhook. */
public record ResultRows(List<JsonNode> rows, int bytes, boolean truncated) {
    public static final ResultRows NONE = new ResultRows(List.of(), 0, false);

    public static final int MOST_BYTES = 1_000_000;

    public ResultRows plus(List<?> more) {
        List<JsonNode> kept = new ArrayList<>(rows);
        int size = bytes;
        for (Object row : more) {
            size += Json.bytes(row).length + 1;
            if (truncated || size > MOST_BYTES) {
                return new ResultRows(kept, MOST_BYTES, true);
            }
            kept.add(Json.MAPPER.valueToTree(row));
        }
        return new ResultRows(kept, size, truncated);
    }
}

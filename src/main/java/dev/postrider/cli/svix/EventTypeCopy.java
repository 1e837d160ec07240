package dev.postrider.cli.svix;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.Rules;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

final class EventTypeCopy {
    private final SvixApi source;
    private final SvixApi target;
    private final ImportReport report;
    private final Set<String> live = new HashSet<>();

    EventTypeCopy(SvixApi source, SvixApi target, ImportReport report) {
        this.source = source;
        this.target = target;
        this.report = report;
    }

    void copy(JsonNode type) {
        String name = type.path("name").asText();
        report.attempt("event type " + name, () -> {
            target.call(
                    "PUT",
                    path(name),
                    CopiedFields.only(
                            type,
                            "description",
                            "archived",
                            "deprecated",
                            "schemas",
                            "groupName",
                            "featureFlags",
                            "featureFlag"));
            if (!type.path("archived").asBoolean()) {
                live.add(name);
            }
            JsonNode schedule = source.getIfThere(path(name) + "/retry-schedule");
            if (schedule.hasNonNull("retrySchedule")) {
                target.call("PUT", path(name) + "/retry-schedule", schedule);
            }
            JsonNode validation = source.getIfThere(path(name) + "/validation");
            if (validation.path("enabled").asBoolean()) {
                target.call("PUT", path(name) + "/validation", validation);
            }
            report.eventTypes++;
        });
    }

    /** A filter may name a type that has since been archived or erased, but a new filter can name only live ones. */
    JsonNode withLive(JsonNode filter, Supplier<JsonNode> save) {
        List<String> revived = new ArrayList<>();
        try {
            for (String name : filter.valueStream().map(JsonNode::asText).toList()) {
                if (!name.endsWith("*") && !live.contains(name) && revive(name)) {
                    revived.add(name);
                }
            }
            return save.get();
        } finally {
            revived.forEach(name -> target.call("DELETE", path(name), null));
        }
    }

    private boolean revive(String name) {
        JsonNode existing = target.getIfThere(path(name));
        if (existing.isMissingNode()) {
            target.call("PUT", path(name), Map.of("description", ""));
        } else if (existing.path("archived").asBoolean()) {
            target.call("PATCH", path(name), Map.of("archived", false));
        } else {
            return false;
        }
        return true;
    }

    private static String path(String name) {
        if (Rules.isDotSegment(name)) {
            throw new SvixApi.Refused(422, "an event type's name " + Rules.DOT_SEGMENT_MESSAGE);
        }
        return "/event-type/" + SvixApi.encoded(name);
    }
}

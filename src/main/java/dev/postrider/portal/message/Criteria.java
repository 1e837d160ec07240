package dev.postrider.portal.message;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.json.Rules;
import dev.postrider.history.DeliveryQuery;
import dev.postrider.history.Status;
import dev.postrider.portal.page.Badge;
import dev.postrider.portal.page.Choice;
import dev.postrider.portal.page.Form;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the filters above a list of messages ask for. */
public record Criteria(
        @Size(max = 256) @Nullable String id,

        @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE) @Nullable
        String eventType,

        @Pattern(regexp = Rules.TAG, message = Rules.TAG_MESSAGE) @Nullable
        String tag,

        @Pattern(regexp = Rules.CHANNEL, message = Rules.CHANNEL_MESSAGE) @Nullable
        String channel,

        @Nullable Status status,
        @Nullable Instant after,
        @Nullable Instant before) {
    private static final Instant FAR_FUTURE = Instant.parse("9999-01-01T00:00:00Z");

    public static Criteria of(Form query) {
        return query.fields()
                .text("id", "eventType", "tag", "channel", "after", "before")
                .number("status")
                .as(Criteria.class);
    }

    public boolean narrows() {
        return id != null || filtersInUse() > 0;
    }

    public long filtersInUse() {
        return Stream.of(eventType, tag, channel, status, after, before)
                .filter(Objects::nonNull)
                .count();
    }

    public String statusCode() {
        return status == null ? "" : Integer.toString(status.code);
    }

    public List<Choice> statuses() {
        return Stream.of(Status.SUCCESS, Status.FAIL, Status.SENDING, Status.PENDING, Status.CANCELED)
                .map(each ->
                        new Choice(Integer.toString(each.code), Badge.of(each).label()))
                .toList();
    }

    public DeliveryQuery toQuery() {
        DeliveryQuery query = new DeliveryQuery();
        query.eventTypes = eventType == null ? null : List.of(eventType);
        query.tag = tag;
        query.channel = channel;
        query.status = status;
        query.after = after;
        // With no end, a list would begin at its oldest row.
        query.before = requireNonNullElse(before, FAR_FUTURE);
        query.withContent = false;
        query.expandedStatuses = true;
        return query;
    }
}

package dev.postrider.portal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.access.Caller;
import dev.postrider.application.Application;
import dev.postrider.db.NamedQuery;
import dev.postrider.db.Sql;
import dev.postrider.history.Deliveries;
import dev.postrider.history.DeliveryQuery;
import dev.postrider.history.Status;
import dev.postrider.id.IdKind;
import dev.postrider.message.MessageFilter;
import dev.postrider.message.MessageOut;
import dev.postrider.message.Messages;
import dev.postrider.paging.Page;
import dev.postrider.paging.Slice;
import dev.postrider.portal.page.Badge;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds an application's messages, and sums up their deliveries. Its cost follows the page and not the history. */
@Singleton
public final class MessageSearch {
    public record Found(MessageOut message, List<Badge> outcomes) {}

    private record Tally(String messageId, Status status, long deliveries) {}

    private final Sql sql;
    private final Messages messages;

    MessageSearch(Sql sql, Messages messages) {
        this.sql = sql;
        this.messages = messages;
    }

    /** An id names one message, so it overrides the other criteria. */
    Page<Found> find(Caller caller, Application app, @Nullable String id, DeliveryQuery query) {
        Page<MessageOut> page;
        if (id != null) {
            page = new Page<>(messages.find(app.id, id).stream().toList(), null, null, true);
        } else {
            page = query.status == null ? messages.list(caller, app, query) : withStatus(app, query);
        }
        List<Tally> tallies =
                tally(app, page.data().stream().map(MessageOut::id).toList());
        return page.map(message -> new Found(
                message,
                outcomes(tallies.stream()
                        .filter(tally -> tally.messageId().equals(message.id()))
                        .toList())));
    }

    /** As the receiver gets it. Empty once it has expired or been expunged. */
    Optional<String> payload(Caller caller, Application app, String id) {
        return messages
                .bindExpiry(
                        caller,
                        sql.named("select payload from postrider.message m where app_id = :app and id = :id and "
                                + Messages.HAS_PAYLOAD))
                .set("app", app.id)
                .set("id", id)
                .list(row -> new String(row.bytes("payload"), UTF_8))
                .stream()
                .findFirst();
    }

    /** Statuses are indexed by endpoint, so this takes a page from each endpoint and merges them. */
    private Page<MessageOut> withStatus(Application app, DeliveryQuery query) {
        Slice slice = query.byTime(IdKind.MESSAGE, query.after, query.before);
        String ofEachEndpoint =
                Deliveries.inRange(query.status, slice.direction()).replace(":endpoint", "e.id");
        NamedQuery statement =
                sql.named("""
                select distinct m.* from (select id from postrider.endpoint where app_id = :app offset 0) e, lateral (
                    select m.* from (%1$s) d,
                        lateral (select %2$s from postrider.message m where m.app_id = :app and m.id = d.message_id and %3$s offset 0) m
                    order by d.message_id %4$s limit :limit) m
                order by m.id %4$s limit :limit""".formatted(ofEachEndpoint, Messages.COLUMNS, MessageFilter.CONDITION, slice.direction()));
        return slice.page(
                sql.alongIndexes(() -> slice.bind(query.filter().bind(statement))
                        .set("app", app.id)
                        .list(MessageOut::withoutContent)),
                MessageOut::id);
    }

    private List<Tally> tally(Application app, List<String> ids) {
        return sql.list(
                """
                select m.id, d.status, count(*) as deliveries
                from unnest(?::text[]) as m (id), postrider.endpoint e,
                     lateral (select status from postrider.delivery_state where endpoint_id = e.id and message_id = m.id offset 0) d
                where e.app_id = ?
                group by 1, 2 order by 2 desc""",
                row -> new Tally(row.text("id"), status(row.text("status")), row.number("deliveries")),
                ids,
                app.id);
    }

    private static Status status(String stored) {
        return Stream.of(Status.values())
                .filter(status -> status.stored.equals(stored))
                .findFirst()
                .orElseThrow();
    }

    private static List<Badge> outcomes(List<Tally> tallies) {
        return tallies.stream()
                .map(tally -> {
                    Badge badge = Badge.of(tally.status());
                    return tally.deliveries() == 1
                            ? badge
                            : new Badge(badge.label() + " × " + tally.deliveries(), badge.tone());
                })
                .toList();
    }
}
